// `haofctl simulate`: the daemon's control loop on a modelled board, under a virtual clock.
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
    std::optional<Nanos> epoch;            ///< instead of the default for the fidelity
    std::optional<AmbientSeries> ambient;  ///< instead of the configuration's constant
    std::vector<CoreLoss> losses;
    PersistedState persisted;
    std::optional<TimeSeries> flux;      ///< instead of the configuration's constant
    std::optional<double> assumed_flux;  ///< all that the controller is told of the flux
};

/// Receives a simulation's output as it is made. Either function may be empty.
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

/// Returns Fidelity::exact if that takes no more than some seconds, and otherwise fast-forward.
Fidelity default_fidelity(const Config& config, Seconds duration);

/// Runs the scenario on a modelled board that starts idle at Instant{}. Faults are drawn from the
/// policy's seed.
SimulationResult simulate(Config config, const Scenario& scenario, const Observers& observers = {});

}  // namespace haof::simulation
