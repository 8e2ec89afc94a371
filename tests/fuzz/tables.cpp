// Fuzz targets for logs and tables of numbers. Where a parser has options, the input's size chooses
// them, so that a failing input is a plain file of that format.

#include <algorithm>
#include <cmath>

#include "analysis/lifetime/caliper_table.hpp"
#include "analysis/logs/hotspot.hpp"
#include "analysis/logs/trace_wear.hpp"
#include "fuzz/targets.hpp"
#include "model/flux.hpp"
#include "parse/text_decoder.hpp"
#include "simulation/ambient_series.hpp"
#include "support/byte_source.hpp"

namespace haof::fuzz {
namespace {

bool is_amount(double value) {
    return std::isfinite(value) && value >= 0;
}

}  // namespace

void try_log(std::string_view bytes) {
    static const System system = [] {
        System two_clusters{.profile = the_profile()};
        two_clusters.cores = {{.cpu = 1, .cluster = 1}, {.cpu = 3, .cluster = 0}};
        return two_clusters;
    }();
    TraceOptions options;
    if (bytes.size() % 3 == 1) {
        options.interval = Seconds{1};
    } else if (bytes.size() % 3 == 2) {
        options = {.max_gap = Seconds{60}, .decimal_mark = ',', .date_order = DateOrder::day_first};
    }
    LineReader lines{test::source_of(bytes), "file"};
    for (const TracedCore& core : wear_of_log(lines, system, options).cores) {
        require(core.observed > Seconds{} && core.observed < forever, "a core was observed");
        require(is_amount(core.total_damage()), "damage is real");
        require(is_amount(core.wear_per_s), "the rate of wear is real");
    }
}

void try_hotspot(std::string_view bytes) {
    const auto parse = bytes.size() % 2 == 0 ? parse_ptrace : parse_ttrace;
    const HotSpotTrace trace = parse(decode_text(bytes, "file"), "file");
    for (const std::vector<double>& row : trace.rows) {
        require(row.size() == trace.blocks.size(), "a row has a value for each block");
        require(std::ranges::all_of(row, is_amount), "watts and kelvin are not negative");
    }
}

void try_caliper(std::string_view bytes) {
    CaliperOptions options;
    if (bytes.size() % 2 == 1) {
        options.remap_periods = {Seconds{3600}};
    }
    LineReader lines{test::source_of(bytes), "file"};
    const LoadSharing system = read_caliper_table(lines, options).system;
    for (const FailureState& state : system.states) {
        require(state.ageing_per_s.size() == system.phases.size() * system.cores(),
                "each core has a rate in each phase");
        require(std::ranges::all_of(state.ageing_per_s, is_amount), "a rate is real");
        for (const StateIndex next : state.next) {
            require(next == system_dead || next < system.states.size(), "a next state exists");
        }
    }
    const FatalFailures fatal = fatal_failures(system);
    require(fatal.fewest >= 1 && fatal.most <= system.cores(), "failures end the system");
}

void try_csv(std::string_view bytes) {
    const AmbientSeries profile = parse_ambient_series(decode_text(bytes, "file"), "file");
    for (const Seconds elapsed : {Seconds{}, Seconds{1e3}, 50 * year}) {
        require(is_amount(profile.at(elapsed).value), "an ambient is a temperature");
    }
}

void try_steps(std::string_view bytes) {
    const TimeSeries profile = parse_flux_series(decode_text(bytes, "file"), "file");
    require(profile.highest() <= highest_flux, "no flux is beyond the limit");
    for (const Nanos elapsed : {Nanos{}, Nanos{1'000'000'007}, Nanos{std::chrono::years{50}}}) {
        require(is_amount(profile.at(elapsed)), "a flux is real");
        require(profile.next_after(elapsed) > elapsed, "time moves on");
    }
}

}  // namespace haof::fuzz
