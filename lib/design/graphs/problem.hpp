// The fixed input of the design search: every job and data transfer of one hyper-period, with the
// time and the fault probability of each run on each processor. The scheduler, the reliability
// analyses and the search all read one Problem.

#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "design/graphs/application.hpp"

namespace haof::design {

using JobIndex = std::uint32_t;       ///< into Problem::jobs
using TransferIndex = std::uint32_t;  ///< into Problem::transfers
using ProcessorIndex = std::uint8_t;  ///< into Problem::processors
using DetectorIndex = std::uint8_t;   ///< into Problem::detectors

/// One bit for each ProcessorIndex.
using ProcessorSet = std::uint64_t;

constexpr ProcessorSet processor_bit(ProcessorIndex processor) {
    return ProcessorSet{1} << processor;
}

constexpr bool includes(ProcessorSet set, ProcessorIndex processor) {
    return (set & processor_bit(processor)) != 0;
}

constexpr ProcessorIndex first_of(ProcessorSet set) {
    return static_cast<ProcessorIndex>(std::countr_zero(set));
}

/// Returns how many members of the set have a lower index than `processor`.
constexpr std::size_t rank_in(ProcessorSet set, ProcessorIndex processor) {
    std::size_t rank = 0;
    for (set &= processor_bit(processor) - 1; set != 0; set &= set - 1) {
        ++rank;
    }
    return rank;
}

/// How time is set aside against soft errors. The first three schemes assume that every fault is
/// detected. TT stands for time-triggered.
enum class Scheme : std::uint8_t {
    static_priority,  ///< TT-SP: fixed slots, each open to several jobs by priority
    flexible_slack,   ///< TT-FS: a faulty job runs again at once, and later ones move into slack
    no_sharing,       ///< fixed slots, each for one job
    voting,           ///< every replica runs, under an imperfect detector, and the majority wins
};
inline constexpr std::array<std::string_view, 4> scheme_names{"tt-sp", "tt-fs", "no-sharing",
                                                              "voting"};

/// How a design survives the permanent loss of any one processor.
enum class Survival : std::uint8_t {
    none,
    virtual_mapping,  ///< a job with all its replicas on one processor has a slot on another
    replication,      ///< every job has replicas on two processors
};
inline constexpr std::array<std::string_view, 3> survival_names{"none", "virtual", "replicas"};

inline constexpr std::size_t replica_limit = 6;

/// The user's choices about the kind of redundancy that designs may use.
struct Rules {
    Scheme scheme = Scheme::static_priority;
    Survival survival = Survival::none;
    std::size_t max_replicas = 4;  ///< for each job, re-executions included
};

struct Processor {
    std::string name;
    KindIndex kind = 0;
};

/// One instance of a task within the hyper-period.
struct Job {
    TaskKey key;
    std::size_t task = 0;  ///< the task's index, counted through all graphs
    std::int64_t instance = 0;
    Nanos release{};
    Nanos deadline{};  ///< its own, or a successor's if that is earlier
    /// These processors can run the job.
    ProcessorSet eligible = 0;
    std::vector<TransferIndex> inputs;
    std::vector<TransferIndex> outputs;
};

/// One instance of an arc.
struct Transfer {
    JobIndex from = 0;
    JobIndex to = 0;
    Nanos bus_time{};
};

/// The cost of one run of a job.
struct RunCost {
    Nanos time{};      ///< including its detector, voter and recovery
    double fault = 0;  ///< the probability that the run is faulty
};

/// An application unrolled over its hyper-period, on one platform, under one set of rules.
struct Problem {
    Application application;
    Rules rules;
    Nanos hyper_period{};
    Nanos horizon{};  ///< the hyper-period, or the last deadline where that is later
    std::vector<Processor> processors;
    /// Unless the scheme is `voting`, there is one detector, which is perfect and free.
    std::vector<Detector> detectors;
    /// The jobs are in the scheduler's order of priority: earliest deadline, then longest path to
    /// the end. So each comes after all its predecessors.
    std::vector<Job> jobs;
    std::vector<Transfer> transfers;
    /// For each Job::task, these are the tasks that must not share a processor with it.
    std::vector<std::vector<std::size_t>> separated_tasks;
    std::vector<RunCost> costs;  ///< by Job::task, processor and detector

    [[nodiscard]] const RunCost& cost(JobIndex job, ProcessorIndex processor,
                                      DetectorIndex detector = 0) const {
        return costs[(jobs[job].task * processors.size() + processor) * detectors.size() +
                     detector];
    }
    [[nodiscard]] JobIndex job_count() const { return static_cast<JobIndex>(jobs.size()); }
    [[nodiscard]] ProcessorIndex processor_count() const {
        return static_cast<ProcessorIndex>(processors.size());
    }
};

/// Throws InputError for a task that none of the platform's processors can run.
Problem unroll(const Application& application, const Rules& rules);

/// Returns "graph/task", followed by an instance such as "#2" if the graph is released more than
/// once.
std::string job_name(const Problem& problem, JobIndex job);

/// Returns the reason why no design can exist, if one shows without a search: too few processors, a
/// path longer than its deadline, or more work than time. std::nullopt does not prove that a design
/// exists.
std::optional<std::string> obvious_infeasibility(const Problem& problem);

}  // namespace haof::design
