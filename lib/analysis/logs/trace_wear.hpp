// The entry point of the log readers, behind `haofctl wear --trace`. It recognises the format of a
// temperature log from another tool, and computes the wear that the log implies for each core.

#pragma once

#include "analysis/logs/parsed_log.hpp"

namespace haof::inline analysis {

/// The wear of one core over the time that a log covers.
struct TracedCore {
    Cpu cpu = 0;
    std::string sensor;
    Seconds observed{};
    Kelvin mean_temperature;
    Kelvin hottest;
    double initial_damage = 0;
    Damage damage;  ///< the damage during the log, open half cycles included
    std::vector<CycleCount> cycles;
    /// This is the rate of wear if the core goes on as in the log. The half cycles that the log
    /// leaves open, such as a warm-up, are taken to recur once a day at most.
    double wear_per_s = 0;

    [[nodiscard]] double total_damage() const { return initial_damage + damage.total(); }
};

struct TraceWear {
    ParseReport parse_report;
    std::vector<TracedCore> cores;  ///< the system's cores that the log covers
};

/// Reads a tegrastats log, a HotSpot .ttrace or a CSV file. Throws InputError, which names what is
/// ambiguous and the flag that settles it.
TraceWear wear_of_log(LineReader& lines, const System& system, const TraceOptions& options);

}  // namespace haof::analysis
