#pragma once

#include "support/systems.hpp"

namespace haof::test {

/// One to three clusters with step tables of their own, and tasks, limits and wear of every kind
/// that a policy must cope with. It may have no feasible plan.
System random_system(Dice& dice);

/// The TX2's five worker cores, or only cpus 1 and 3, with the ten tasks of the paper's Table 2.
System tx2_with_table2(std::initializer_list<Cpu> cpus, Nanos period);

}  // namespace haof::test
