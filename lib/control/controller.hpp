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

/// What the dispatcher is to be told.
struct PlanUpdate {
    DispatchTable table;
    Urgency urgency = Urgency::when_safe;
};

/// The hyper-period, within the configured bounds.
Nanos epoch_length(const Config& config);

/// The control loop's decisions. Tell it what happened, then take its order and its records.
class Controller {
public:
    /// Except under Role::observe there is an order at once: the timetable to start with.
    Controller(const Config& config, ControllerMode control_mode, const PersistedState& persisted,
               const BoardReading& first, Instant now);

    /// A whole number of these makes an epoch. It is shorter while a crossover test needs that.
    [[nodiscard]] Nanos sample_period() const;

    /// The time is the tally's.
    void sample(const BoardReading& reading, const Counters& counters);
    /// The last sample: it closes the books and changes no plan.
    void finish(const BoardReading& reading, const Counters& counters);
    /// Records job counts and wear now, rather than at the end of the epoch.
    void record_totals(const Counters& counters);
    void record_recent_jobs(Instant now) { records_.push_back({now, jobs_.recent()}); }

    /// Goes on under a configuration for the same board, with an order for its tasks. `tally`
    /// already counts those.
    void reconfigure(const Config& config, const Counters& counters);
    /// The totals of the tasks that reloads have removed, which are recorded with the others'.
    void set_removed_tasks(std::vector<TaskTotals> tasks) { removed_ = std::move(tasks); }

    /// `job.task` need only tell tasks apart, as the record has the name.
    void job_faulted(Instant now, const Job& job, JobRecord record);
    void job_faulted(Instant now, const Job& job);
    /// For the list of recent jobs.
    void job_ended(Instant now, JobRecord record) { jobs_.add(now, std::move(record)); }
    void table_adopted(Instant now, std::uint64_t serial);
    /// Records the event, unless its like have been coming too fast.
    void note(Instant now, Event event);

    /// At the operator's wish. Both throw InputError where it cannot be done.
    void take_out(Instant now, Cpu cpu, const std::string& reason);
    void put_back(Instant now, Cpu cpu);
    /// Nothing gives the flux back to the file or the configuration. The next sample plans for it.
    void set_flux(Instant now, std::optional<double> flux);

    std::optional<PlanUpdate> take_update() { return std::exchange(update_, std::nullopt); }
    std::vector<Record> take_records() { return std::exchange(records_, {}); }

    [[nodiscard]] const System& system() const { return monitor_.system(); }
    [[nodiscard]] const FluxMonitor& flux_monitor() const { return flux_monitor_; }
    /// As of the last epoch.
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

}  // namespace haof::inline control
