// The one control loop. It carries counters from the tasks and readings from the board to the
// Controller, plans from there back to the tasks, and records out to a sink. The daemon calls it
// from real timers, and the simulator and the scenario tests from a virtual clock.
#pragma once

#include <functional>

#include "control/controller.hpp"
#include "control/task_id_map.hpp"
#include "control/task_runtime.hpp"

namespace haof::inline control {

/// The caller makes the loop, builds a TaskRuntime around first_table(), passes that to start(),
/// and then calls sample() once in each Controller::sample_period(). The time is always that of the
/// runtime's counters.
class ControlLoop {
public:
    using ReadBoard = std::function<BoardReading(const Counters&)>;
    using WriteRecords = std::function<void(std::vector<Record>)>;

    /// Reads the board once and makes the first plan.
    ControlLoop(const Config& config, ControllerMode mode, const PersistedState& persisted,
                ReadBoard read_board, WriteRecords write_records, Instant now);

    /// Returns the table of the first plan, which is empty under ControllerMode::observe.
    [[nodiscard]] const DispatchTable& first_table() const { return first_table_; }
    /// Notes that `runtime` follows the first table. The runtime must outlive its use here.
    void start(TaskRuntime& runtime, Instant now);

    /// Takes one turn: polls the tasks, reads the board, and applies any new plan.
    void sample();
    /// Brings counters() up to date without reading the board.
    void poll();
    /// Polls the tasks and writes their totals now, rather than at the end of the epoch.
    void record_totals();
    /// Proposes the controller's new plan, if it has one.
    void apply_plan();
    /// Goes on with the tasks of `next`, which is for the same board. If the runtime cannot make
    /// room for them, this throws and nothing has changed.
    void reconfigure(const Config& next);
    /// Takes the last sample, which changes no plan. Its records are left for write_records().
    void finish();
    void write_records() { write_records_(controller_.take_records()); }

    /// The runtime reports each job that was not ok. `details` describe the faults of its runs.
    void job_faulted(Instant at, const Job& job, std::span<const std::string> details = {});
    /// The runtime may report any job that has ended, for the list of recent jobs.
    void job_ended(Instant at, const Job& job);

    Controller& controller() { return controller_; }
    [[nodiscard]] const TaskIdMap& task_ids() const { return ids_; }
    /// Returns the configured tasks' counters as of the last poll.
    [[nodiscard]] const Counters& counters() const { return counters_; }

private:
    [[nodiscard]] DispatchTable table_for(const PlanUpdate& update) const;
    void report_waiting_plan(std::optional<Instant> since);

    ReadBoard read_board_;
    WriteRecords write_records_;
    TaskIdMap ids_;
    Counters counters_;
    Controller controller_;
    DispatchTable first_table_;
    TaskRuntime* runtime_ = nullptr;
    bool plan_is_waiting_ = false;
};

}  // namespace haof::control
