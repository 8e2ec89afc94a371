#include "policy/common/spread.hpp"

#include <algorithm>

namespace haof::inline policy {

std::size_t distinct_cores(const Assignment& assignment) {
    const auto& copies = assignment.copies;
    std::size_t cores = 0;
    for (auto copy = copies.begin(); copy != copies.end(); ++copy) {
        cores += std::ranges::find(copies, copy->core, &Copy::core) == copy ? 1 : 0;
    }
    return cores;
}

Spread spread_of(const Plan& plan) {
    Spread spread(plan.tasks.size());
    std::ranges::transform(plan.tasks, spread.begin(), distinct_cores);
    return spread;
}

Spread forced_spread(const System& system, const Plan& plan) {
    Spread spread = spread_of(plan);
    for (TaskIndex task = 0; task < spread.size(); ++task) {
        spread[task] = system.tasks[task].forced_mode ? spread[task] : 1;
    }
    return spread;
}

bool has_spread(const Plan& plan, const Spread& least) {
    return std::ranges::equal(plan.tasks, least, std::greater_equal{}, distinct_cores);
}

}  // namespace haof::policy
