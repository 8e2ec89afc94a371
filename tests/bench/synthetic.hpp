// Draws seeded systems of the two kinds that the HAOF paper measures.
#pragma once

#include "math/rng.hpp"
#include "model/system.hpp"

namespace haof::bench {

double between(Rng& rng, double low, double high);

/// Periods are whole milliseconds from `shortest` to 100 ms more.
struct Periods {
    Nanos shortest = std::chrono::milliseconds{600};
};

/// Follows section 7.1: the ten tasks of Table 2 on these cpus of a TX2 at 60 C, each with its
/// published home and a drawn period and vulnerability.
System table2_on_tx2(Rng& rng, const std::vector<Cpu>& cpus, Periods periods);

/// Follows section 7.2: drawn tasks on Cortex-A8 cores at 45 C. At the top frequency they take
/// `load` of each core. Beyond 8 cores the package's thermal resistance goes on falling in
/// proportion.
System drawn_tasks_on_a8(Rng& rng, std::size_t cores, std::size_t tasks, double load,
                         Periods periods);

void set_coverage(System& system, double coverage);

}  // namespace haof::bench
