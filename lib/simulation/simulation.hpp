#pragma once

#include <optional>

#include "simulation/ambient_series.hpp"
#include "simulation/exact_engine.hpp"

namespace haof::inline simulation {

/// Sums of run times in nanoseconds, and the history's dates, hold this much.
inline constexpr Seconds longest_simulation = 50 * year;

enum class Fidelity : std::uint8_t { exact, fast_forward };

struct CoreLoss {
    CoreIndex core = 0;
    Nanos after{};
};

struct Scenario {
    Nanos duration{};
    Fidelity fidelity = Fidelity::exact;
    ControllerMode control_mode = ControllerMode::schedule;
    std::optional<Nanos> epoch;            ///< instead of the pace's own
    std::optional<AmbientSeries> ambient;  ///< instead of the configuration's constant
    std::vector<CoreLoss> losses;
    PersistedState persisted;
    std::optional<TimeSeries> flux;      ///< instead of the configuration's constant
    std::optional<double> assumed_flux;  ///< all that the controller is told of the flux
};

/// Either may be empty.
struct Observers {
    std::function<void(std::vector<Record>)> records;
    SliceSink slices;  ///< never called under fast-forward
};

struct SimulationResult {
    JobTotals progress;
    std::vector<std::uint64_t> undetected;  ///< by TaskIndex: failed jobs that looked sound
    double expected_failures = 0;           ///< of all tasks: the mean over all seeds
    Wear wear;
    MttfEstimate first_estimate;
    MttfEstimate last_estimate;
    Kelvin hottest;
    std::size_t plans = 0;
    Nanos epoch{};
    std::optional<Nanos> worn_out_after;  ///< when the first core's damage reached one mean life
};

double jobs_within(const System& system, Seconds duration);

/// Exact where that takes no more than some seconds.
Fidelity default_fidelity(const Config& config, Seconds duration);

/// The daemon's controller on a modelled board that starts idle, from Instant{} on. Faults are
/// drawn from the policy's seed.
SimulationResult simulate(Config config, const Scenario& scenario, const Observers& observers = {});

}  // namespace haof::inline simulation
