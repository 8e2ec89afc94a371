#include "control/quarantine/job_evidence.hpp"

#include <algorithm>
#include <initializer_list>
#include <set>

namespace haof::inline control {
namespace {

std::set<CoreIndex> cores_with(const Job& job, std::initializer_list<Fault> faults) {
    std::set<CoreIndex> cores;
    for (std::size_t run = 0; run < job.runs.size(); ++run) {
        if (std::ranges::count(faults, job.results[run].fault) > 0) {
            cores.insert(job.runs[run].slot.core);
        }
    }
    return cores;
}

}  // namespace

// An overrun, an exit status or a failure to start says more of the task than of the core.
JobEvidence evidence_of(const Job& job) {
    using enum Fault;
    const std::set<CoreIndex> sound = cores_with(job, {none, unconfirmed});
    const std::set<CoreIndex> voters = cores_with(job, {none, unconfirmed, outvoted, disputed});
    const std::set<CoreIndex> dissenters = cores_with(job, {outvoted, disputed});

    JobEvidence evidence;
    if (voters.size() == 2 && sound.size() < 2 && !dissenters.empty()) {
        evidence.disagreement = {*voters.begin(), *voters.rbegin()};
    }
    const std::set<CoreIndex> faulty = evidence.disagreement
                                           ? cores_with(job, {crashed, failed_check})
                                           : cores_with(job, {crashed, failed_check, outvoted});
    for (const CoreIndex core : faulty) {
        evidence.faults.push_back({core, !sound.empty() && !sound.contains(core)});
    }
    evidence.failed_everywhere = voters.empty() && faulty.size() > 1;
    return evidence;
}

}  // namespace haof::control
