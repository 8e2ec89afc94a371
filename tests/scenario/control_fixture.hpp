// The fixture with which scenario tests drive the daemon's own control loop under a virtual clock.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "simulation/modelled_board.hpp"
#include "simulation/virtual_runtime.hpp"
#include "support/scripted_task_model.hpp"

namespace haof::test {

/// The control loop and the dispatcher on a modelled board, whose readings a test can alter.
class ControlFixture : public ScriptedTaskModel {
public:
    explicit ControlFixture(const Config& config, const PersistedState& persisted = {})
        : board_(config.system, Instant{}),
          loop(
              config, ControllerMode::schedule, persisted,
              [this](const Counters& counters) { return read_board(counters); },
              [this](const std::vector<Record>& more) {
                  records_.insert(records_.end(), more.begin(), more.end());
              },
              Instant{}),
          runtime(loop, *this) {
        loop.start(runtime, Instant{});
    }

    explicit ControlFixture(const System& system, const PersistedState& persisted = {},
                            const std::string& policy = PolicyOptions{}.name)
        : ControlFixture(Config{.system = system, .policy = {.name = policy}}, persisted) {}

    void run_for(Nanos time) {
        for (const Instant end = now() + time; now() < end;) {
            loop.apply_plan();
            runtime.cores().run_until(now() + controller.sample_period());
            loop.sample();
            slices.clear();
        }
        loop.write_records();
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

    Instant now() { return runtime.cores().now(); }
    const Counters& counters() {
        loop.poll();
        return loop.counters();
    }
    void set_ambient(Kelvin ambient) { board_.set_ambient(ambient); }

    std::function<void(BoardReading&)> alter_reading;

private:
    BoardReading read_board(const Counters& counters) {
        BoardReading reading = board_.read(counters);
        if (alter_reading) {
            alter_reading(reading);
        }
        return reading;
    }

    void job_ended(const Job& /*job*/, Instant /*at*/) override {}

    ModelledBoard board_;
    std::vector<Record> records_;

public:
    ControlLoop loop;
    Controller& controller = loop.controller();
    VirtualRuntime runtime;
};

}  // namespace haof::test
