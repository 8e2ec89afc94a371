// `haofctl compare` plans one configuration under every policy, and prints their modelled MTTFs
// side by side.
#include <algorithm>

#include "base/vectors.hpp"
#include "common/command_list.hpp"
#include "common/config_options.hpp"
#include "common/flux_options.hpp"
#include "common/listings.hpp"
#include "policy/bound/upper_bound.hpp"

namespace haof::ctl {
namespace {

struct PolicyResult {
    std::string_view policy;
    MttfEstimate estimate;
    std::size_t protected_tasks = 0;
};

PolicyResult result_of(const Policy& policy, const Config& config) {
    const Plan plan = policy.plan(config.system, config.policy).plan;
    return {policy.name, evaluate(config.system, plan),
            plan.tasks.size() -
                std::ranges::count(plan.tasks, RedundancyMode::single, &Assignment::mode)};
}

int run_compare(const Arguments& arguments) {
    const Format format = arguments.format();
    Config config = read_configuration(arguments);
    resolve_flux(config, read_flux_option(arguments, flux_option.name));
    const auto results = mapped<PolicyResult>(
        all_policies(), [&](const Policy& policy) { return result_of(policy, config); });
    const Seconds bound = mttf_upper_bound(config.system);
    const Seconds haof = std::ranges::find(results, "haof", &PolicyResult::policy)->estimate.mttf;

    RowPrinter printer{format,
                       {{"mttf_bound_s", bound}},
                       "policies",
                       {{"policy", "POLICY"},
                        {"mttf_s", "MTTF", Unit::seconds},
                        {"over_haof", "x HAOF", Unit::number},
                        {"share_of_bound", "OF BOUND", Unit::share},
                        {"series_mttf_s", "IN SERIES", Unit::seconds},
                        {"celsius", "HOTTEST", Unit::celsius},
                        {"too_hot"},
                        {"protected_tasks", "PROTECTED", Unit::count},
                        {"limited_by", "LIMITED BY"}}};
    for (const auto& [policy, estimate, protected_tasks] : results) {
        const CoreEstimate weakest = std::ranges::min(estimate.cores, {}, &CoreEstimate::mttf);
        printer.add({policy, estimate.mttf, estimate.mttf / haof, estimate.mttf / bound,
                     series_estimate(config.system, estimate, config.repair_time).mttf,
                     celsius_of(estimate.hottest()),
                     estimate.hottest() > config.system.max_temperature, protected_tasks,
                     mttf_cells(&weakest).back()});
    }
    printer.finish();
    return 0;
}

}  // namespace

Command compare_command() {
    return {"compare",
            "Plan a configuration under every policy, and compare their modelled lives",
            "haofctl compare --config examples/table2.toml",
            {config_option, seed_option, flux_option, json_option, csv_option},
            run_compare};
}

}  // namespace haof::ctl
