// The decisions of the control loop. From each reading of the board the controller updates wear and
// ambient, watches for faulty and hot cores, and asks the planner for a better plan. ControlLoop
// drives it.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "config/config.hpp"
#include "control/event_limiter.hpp"
#include "control/job_log.hpp"
#include "control/monitoring/flux_monitor.hpp"
#include "control/monitoring/hot_spots.hpp"
#include "control/monitoring/monitor.hpp"
#include "control/planning/planner.hpp"
#include "control/quarantine/quarantine.hpp"

namespace haof::inline control {

enum class ControllerMode : std::uint8_t {
    schedule,
    keep_plan,  ///< the first plan stays for as long as it can run
    observe,    ///< no plan: temperature and wear only
};

/// Returns the length of an epoch: the tasks' hyper-period, within the configured bounds.
Nanos epoch_length(const Config& config);

/// The caller reports what has happened, and then takes the new plan and the records that result.
class Controller {
public:
    /// Makes the first plan, which take_update() then returns, except under
    /// ControllerMode::observe.
    Controller(const Config& config, ControllerMode control_mode, const PersistedState& persisted,
               const BoardReading& first, Instant now);

    /// Returns the time between samples. It divides the epoch, and is shorter while a crossover
    /// test needs that.
    [[nodiscard]] Nanos sample_period() const;

    /// Takes in one reading of the board, made at the time of the counters, and may make a new
    /// plan.
    void sample(const BoardReading& reading, const Counters& counters);
    /// Takes in the last reading and records the final totals, without changing the plan.
    void finish(const BoardReading& reading, const Counters& counters);
    /// Records job counts and wear now, rather than at the end of the epoch.
    void record_totals(const Counters& counters);
    void record_recent_jobs(Instant now) { records_.push_back({now, jobs_.recent()}); }

    /// Goes on under a configuration for the same board, and makes a plan for its tasks. `counters`
    /// must already be those of the new tasks.
    void reconfigure(const Config& config, const Counters& counters);
    /// Sets the totals of the tasks that reloads have removed, which are recorded with the others'.
    void set_removed_tasks(std::vector<TaskTotals> tasks) { removed_ = std::move(tasks); }

    /// Records a job that was not ok, and counts it as evidence against its cores.
    void job_faulted(Instant now, const Job& job, JobRecord record);
    /// Adds a job to the list of recent jobs.
    void job_ended(Instant now, JobRecord record) { jobs_.add(now, std::move(record)); }
    void table_adopted(Instant now, std::uint64_t serial);
    /// Records the event, unless events of its kind have been coming too fast.
    void note(Instant now, Event event);

    /// These two take a core out of service or put it back at the operator's request. They throw
    /// InputError where that cannot be done.
    void take_out(Instant now, Cpu cpu, const std::string& reason);
    void put_back(Instant now, Cpu cpu);
    /// Overrides the particle flux. With std::nullopt, the flux file or the configuration decides
    /// again. The next sample plans for it.
    void set_flux(Instant now, std::optional<double> flux);

    std::optional<PlanUpdate> take_update() { return std::exchange(update_, std::nullopt); }
    std::vector<Record> take_records() { return std::exchange(records_, {}); }

    [[nodiscard]] const System& system() const { return monitor_.system(); }
    [[nodiscard]] const FluxMonitor& flux_monitor() const { return flux_monitor_; }
    /// Returns the MTTFs as of the last epoch.
    [[nodiscard]] const MttfEstimate& estimate() const { return estimate_; }

private:
    void ingest(const BoardReading& reading, const Counters& counters);
    void check_temperature(Instant now, const BoardReading& reading);
    void update_flux(const BoardReading& reading, const Counters& counters);
    void take_soft_errors();
    void review_quarantine(Instant now);
    void keep_plan_valid();
    void end_epoch(Instant now);
    void record_wear(Instant now);
    void on_cores_changed(Instant now);
    void submit(std::optional<PendingPlan> pending);
    [[nodiscard]] std::vector<CoreIndex> cores_in_service() const;
    [[nodiscard]] std::vector<CoreIndex> cores_to_plan_on() const;
    [[nodiscard]] CoreIndex worker_core(Cpu cpu) const;

    ControllerMode mode_;
    Nanos epoch_;
    Nanos sample_period_;
    Instant next_epoch_;
    Monitor monitor_;
    std::optional<Planner> planner_;
    Quarantine quarantine_;
    HotSpots hot_spots_;
    FluxMonitor flux_monitor_;
    EventLimiter limiter_;
    JobLog jobs_;
    std::vector<TaskTotals> removed_;
    std::vector<bool> usable_;  ///< by CoreIndex
    bool too_hot_ = false;
    MttfEstimate estimate_;
    std::deque<PendingPlan> unadopted_;  ///< oldest first
    std::optional<PlanUpdate> update_;
    std::vector<Record> records_;
};

}  // namespace haof::control
