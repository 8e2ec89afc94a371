// What soft errors do to runs and jobs, by the model's three outcomes of a run.
#pragma once

#include "schedule/dispatch_table.hpp"
#include "schedule/run.hpp"

namespace haof::inline simulation {

inline constexpr RunResult right_run{};
inline constexpr RunResult loud_run{.fault = Fault::crashed};

/// No two runs of a job are wrong in the same way.
constexpr RunResult wrong_run(std::size_t run) {
    return {.digest = {1, run}};
}

/// The probabilities of the ways in which a job can be other than ok.
struct OutcomeProbabilities {
    double recovered = 0;
    double detected = 0;    ///< no result was accepted
    double undetected = 0;  ///< a wrong result was accepted
    /// The part of `recovered` in which a comparing mode accepted a result that stood alone.
    double recovered_alone = 0;

    [[nodiscard]] double total() const { return recovered + detected + undetected; }
};

/// Computes the probabilities by putting every combination of the runs' outcomes to the
/// dispatcher's own voter.
OutcomeProbabilities outcome_probabilities(const System& system, const Task& task,
                                           const Placement& placement);

}  // namespace haof::simulation
