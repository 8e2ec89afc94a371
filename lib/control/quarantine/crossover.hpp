// A randomised crossover test of one core, for faults that bad input could also explain.
//
// Time is cut into rounds, and a draw decides for each whether the core keeps its tasks (one in
// four) or other cores run them. Input cannot know the draws. So whenever it makes a task fail,
// that is on another core three times in four, which ends the task's part in the test. The chance
// that a task fails in seven rounds, all of them on the tested core, is 4^-7 whatever its input.
#pragma once

#include <set>

#include "control/quarantine/faulty_core_detector.hpp"
#include "math/rng.hpp"

namespace haof::inline control {

class Crossover {
public:
    enum class Verdict : std::uint8_t {
        open,
        core_is_faulty,
        tasks_fail_elsewhere,
        faults_have_stopped,
    };

    static constexpr int faulty_rounds_to_convict = 7;

    Crossover(const Diagnosis& diagnosis, std::uint64_t seed);

    /// Counts a faulty job. Returns whether its task was among the affected ones and has now failed
    /// on another core.
    bool job_faulted(const Job& job, const JobEvidence& evidence);

    /// Ends the round if it is over. A round starts once the plan for it is `in_force`.
    void advance(Instant now, bool in_force);

    [[nodiscard]] Verdict verdict() const;
    [[nodiscard]] CoreIndex core() const { return core_; }
    /// Returns whether the present round runs the tasks on other cores.
    [[nodiscard]] bool core_is_idle() const { return !on_core_; }
    [[nodiscard]] Nanos round_length() const { return round_length_; }

private:
    /// A round on the tested core. It has the jobs that were released during it.
    struct Round {
        Instant start;
        Instant end = Instant::max();
        bool faulty = false;
    };

    /// Draws whether the next round is on the tested core.
    bool draw();
    void start_round(Instant now);

    CoreIndex core_;
    std::set<TaskId> affected_tasks_;
    Nanos round_length_;
    Rng random_;
    bool on_core_ = false;
    std::optional<Instant> round_start_;  ///< std::nullopt until its plan is in force
    std::vector<Round> rounds_on_core_;
};

}  // namespace haof::control
