// The measuring half of the control loop. It adds up wear from each reading of the board, and keeps
// the System that the planner sees up to date.
#pragma once

#include <span>
#include <vector>

#include "control/monitoring/ambient.hpp"
#include "control/monitoring/wear_accumulator.hpp"
#include "schedule/counters.hpp"

namespace haof::inline control {

/// What the history knows of the board when the daemon starts.
struct PersistedState {
    std::vector<CoreWear> wear;
    bool rebooted = false;  ///< since the wear was last recorded
    /// A CPU is here once for each retrial that it has had since it was last reinstated.
    std::vector<Cpu> retrials;
};

/// Returns how each core spent the time between two readings of the dispatcher's counters.
std::vector<Usage> usage_between(const Counters& before, const Counters& after);

/// Turns readings into samples and wear.
class Monitor {
public:
    Monitor(System configured, const PersistedState& persisted, const BoardReading& first,
            Instant now);

    Sample sample(const BoardReading& reading, const Counters& counters);

    /// Takes over the tasks and the limits of `configured`, and keeps what was measured.
    void reconfigure(System configured, const Counters& counters);

    void set_soft_errors(const SoftErrors& errors) { system_.soft_errors = errors; }

    /// Returns every configured core and task, with the present ambient, damage, limits and run
    /// times.
    [[nodiscard]] const System& system() const { return system_; }

    [[nodiscard]] Wear wear() const;

    /// Returns the wear-out MTTFs that the cores would have if they went on as in the last sample.
    /// They are reported when there is no plan.
    [[nodiscard]] const MttfEstimate& measured_estimate() const { return measured_estimate_; }

private:
    CoreSample sample_core(CoreIndex core, const CoreReading& reading, const Usage& usage,
                           Seconds elapsed);
    void learn_run_times(const Counters& counters);
    void update_system(const BoardReading& reading);

    System system_;
    AmbientEstimate ambient_;
    std::vector<WearAccumulator> accumulators_;
    Counters last_counters_;
    MttfEstimate measured_estimate_;
};

}  // namespace haof::control
