// The reliability analysis for the `voting` scheme, in which detectors miss some faults. It
// separates detected unrecoverable faults (DUF) from silent data corruption (SDC). The file also
// converts any scheme's failure probability to the units that are shown.

#pragma once

#include "design/schedules/design.hpp"

namespace haof::design {

/// The probabilities of the two ways to fail, which exclude each other.
struct Failures {
    double detected = 0;  ///< DUF: some job's voter has no majority
    double silent = 0;    ///< SDC: every voter has a majority, and some majority is wrong
};

/// Applies the daemon's majority rule to imperfectly checked replicas. Wrong results are taken to
/// be equal, which is the worst case.
class VotingAnalysis {
public:
    explicit VotingAnalysis(const Problem& problem);

    [[nodiscard]] Failures of_job(JobIndex job, const Gene& gene) const;
    /// Returns the probabilities for one hyper-period. Every job waits for all its inputs, so the
    /// jobs are independent.
    [[nodiscard]] Failures of_design(const Design& design) const;

private:
    /// A table that is indexed by the number of right results, and then of wrong ones.
    template <class T>
    using ByResults = std::array<std::array<T, replica_limit + 1>, replica_limit + 1>;

    const Problem& problem_;
    ByResults<Failures> verdicts_{};
};

/// Converts the probability of a failure in a hyper-period to FIT: failures in a billion hours.
double failures_in_time(const Problem& problem, double probability);

/// Converts the probability of a failure in a hyper-period to that of one in an hour.
double per_hour(const Problem& problem, double probability);

}  // namespace haof::design
