// Provides a TaskModel for the virtual cores with which a test decides how each run behaves. It
// records the jobs that ended and where each run executed.
#pragma once

#include <functional>
#include <vector>

#include "simulation/virtual_cores.hpp"

namespace haof::test {

inline constexpr Digest right_answer{1, 1};

/// Every run takes its declared time and gives the right answer, unless `script` says otherwise.
class ScriptedTaskModel : public TaskModel {
public:
    struct Ended {
        Job job;
        Instant at;
    };
    struct Slice {
        RunKey run;
        CoreIndex core = 0;
        StepIndex step = 0;
        Instant from;
        Instant to;
    };

    std::function<void(const Job&, std::size_t run, SimulatedRun&)> script;
    std::vector<Ended> ended;
    std::vector<Slice> slices;  ///< with unbroken stretches joined
    std::vector<std::pair<std::uint64_t, Instant>> adoptions;

    SimulatedRun simulate_run(const Job& job, std::size_t run) override {
        SimulatedRun simulated{job.runs[run].slot.declared, Fault::none, right_answer};
        if (script) {
            script(job, run, simulated);
        }
        return simulated;
    }

    void job_ended(const Job& job, Instant now) override { ended.push_back({job, now}); }
    void table_adopted(std::uint64_t serial, Instant now) override {
        adoptions.emplace_back(serial, now);
    }

    void ran(RunKey run, CoreIndex core, StepIndex step, Instant from, Instant to) override {
        if (!slices.empty() && slices.back().run == run && slices.back().step == step &&
            slices.back().to == from) {
            slices.back().to = to;
        } else if (to > from) {
            slices.push_back({run, core, step, from, to});
        }
    }
};

}  // namespace haof::test
