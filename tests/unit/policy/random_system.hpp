// Makes the random systems and the TX2 example that the tests of the policies run on.
#pragma once

#include <functional>

#include "policy/policy.hpp"
#include "support/emulator.hpp"
#include "support/systems.hpp"

namespace haof::test {

/// Makes one to three clusters with step tables of their own, and tasks, limits and wear of every
/// kind that a policy must cope with. The system may have no feasible plan.
System random_system(TestRng& rng);

/// Makes a TX2 with those worker cores and the ten tasks of the paper's Table 2.
System tx2_with_table2(std::initializer_list<Cpu> cpus, Nanos period);

/// Calls `check` with those of `scaled(count)` random systems that have a feasible plan, which most
/// do. The options keep the search of haof+ short.
void for_random_systems(const std::function<void(const System&, const PolicyOptions&)>& check,
                        int count = 600);

}  // namespace haof::test
