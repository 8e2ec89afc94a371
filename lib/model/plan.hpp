// Defines a Plan: the core, the frequency step and the redundancy mode of every task. A policy
// makes one, and the dispatcher carries it out.
#pragma once

#include <boost/container/static_vector.hpp>
#include <vector>

#include "base/units.hpp"
#include "model/redundancy_mode.hpp"

namespace haof::inline model {

/// Places one of the runs that every job of a task makes on a core and a frequency step.
struct Copy {
    CoreIndex core = 0;
    StepIndex step = 0;

    bool operator==(const Copy&) const = default;
};

/// Holds the part of a plan that concerns one task.
struct Assignment {
    RedundancyMode mode = RedundancyMode::single;
    /// There are copy_count(mode) copies. The task's failures count against the core of the first.
    boost::container::static_vector<Copy, max_runs> copies;

    bool operator==(const Assignment&) const = default;
};

/// Says where, how fast and how often each task of a System runs. It is indexed by TaskIndex.
struct Plan {
    std::vector<Assignment> tasks;

    bool operator==(const Plan&) const = default;
};

}  // namespace haof::model
