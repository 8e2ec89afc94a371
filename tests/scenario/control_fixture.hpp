#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "control/controller.hpp"
#include "simulation/modelled_board.hpp"
#include "support/scripted_task_model.hpp"

namespace haof::test {

/// The controller and the dispatcher on a modelled board, whose readings a test can bend.
class Rig : public ScriptedTaskModel {
public:
    explicit Rig(const System& system, const PersistedState& persisted = {},
                 const std::string& policy = PolicyOptions{}.name)
        : config_{.system = system, .policy = {.name = policy}},
          board_(system, Instant{}),
          controller(config_, ControllerMode::schedule, persisted,
                     board_.read(Counters::empty(system, Instant{})), Instant{}) {
        const DispatchTable first = controller.take_update().value().table;
        controller.table_adopted(Instant{}, first.serial);
        cores_.emplace(config_.system, first, Instant{}, *this);
    }

    void run_for(Nanos time) {
        for (const Instant end = now() + time; now() < end;) {
            if (const std::optional<PlanUpdate> update = controller.take_update()) {
                cores_->dispatcher().propose(update->table, update->urgency);
            }
            cores_->run_until(now() + controller.sample_period());
            BoardReading reading = board_.read(counters());
            if (bend) {
                bend(reading);
            }
            controller.sample(reading, counters());
            slices.clear();
        }
        for (Record& record : controller.take_records()) {
            records_.push_back(std::move(record));
        }
    }

    template <typename What>
    [[nodiscard]] std::vector<What> all() const {
        std::vector<What> found;
        for (const Record& record : records_) {
            if (const What* what = std::get_if<What>(&record.what)) {
                found.push_back(*what);
            }
        }
        return found;
    }

    [[nodiscard]] std::vector<Event> events(std::string_view kind) const {
        std::vector<Event> found = all<Event>();
        std::erase_if(found, [&](const Event& event) { return event.kind != kind; });
        return found;
    }

    /// In the plan that is in force.
    [[nodiscard]] int copies_on(Cpu cpu) const {
        int copies = 0;
        const PlanRecord plan = all<PlanRecord>().back();
        for (const PlannedTask& task : plan.tasks) {
            copies += static_cast<int>(std::ranges::count(task.copies, cpu, &PlannedCopy::cpu));
        }
        return copies;
    }

    [[nodiscard]] std::uint64_t jobs_lost() {
        std::uint64_t lost = 0;
        for (const TaskCounters& task : counters().tasks) {
            lost += task.jobs.failed + task.jobs.missed;
        }
        return lost;
    }

    [[nodiscard]] Instant now() const { return cores_->now(); }
    const Counters& counters() { return cores_->dispatcher().counters(); }
    void set_ambient(Kelvin ambient) { board_.set_ambient(ambient); }

    std::function<void(BoardReading&)> bend;

private:
    void job_ended(const Job& job, Instant at) override {
        if (job.outcome != JobOutcome::ok) {
            controller.job_faulted(at, job);
        }
    }
    void table_adopted(std::uint64_t serial, Instant at) override {
        controller.table_adopted(at, serial);
    }

    Config config_;
    ModelledBoard board_;
    std::optional<VirtualCores> cores_;
    std::vector<Record> records_;

public:
    Controller controller;
};

}  // namespace haof::test
