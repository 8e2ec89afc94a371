// Helpers with which the tests of the log readers compute and compare wear.

#pragma once

#include "analysis/logs/trace_wear.hpp"
#include "support/byte_source.hpp"
#include "support/near.hpp"
#include "support/systems.hpp"
#include "unit/analysis/logs/saved_text.hpp"

namespace haof::test {

inline TraceWear wear_of(std::string_view bytes, const System& system,
                         const TraceOptions& options = {}) {
    LineReader lines{source_of(bytes), "log"};
    return wear_of_log(lines, system, options);
}

inline void check_same_wear(const TraceWear& one, const TraceWear& other) {
    CHECK(one.parse_report.samples == other.parse_report.samples);
    REQUIRE(one.cores.size() == other.cores.size());
    for (CoreIndex core = 0; core < one.cores.size(); ++core) {
        CHECK(one.cores[core].observed.count() == near(other.cores[core].observed.count()));
        CHECK(one.cores[core].damage.sm == near(other.cores[core].damage.sm));
        CHECK(one.cores[core].damage.total() == near(other.cores[core].damage.total()));
    }
}

/// Returns the damage by the model's formulas, for a core that stays at one step.
inline Damage modelled(const System& system, CoreIndex core, double celsius, Seconds time,
                       double load, StepIndex step) {
    const Cluster& cluster = cluster_of(system, core);
    Usage usage{std::vector<double>(cluster.steps.size()), step};
    usage.busy_share[step] = load;
    return damage_rate(system.profile.wear, cluster, usage, Kelvin::from_celsius(celsius))
        .over(time);
}

}  // namespace haof::test
