#pragma once

#include <boost/container/static_vector.hpp>
#include <vector>

#include "model/mode.hpp"
#include "model/units.hpp"

namespace haof {

/// One of the runs that every job of a task makes.
struct Copy {
    CoreIndex core = 0;
    StepIndex step = 0;

    bool operator==(const Copy&) const = default;
};

struct Assignment {
    Mode mode = Mode::single;
    /// copy_count(mode) of them. The task's failures count against the core of the first.
    boost::container::static_vector<Copy, max_runs> copies;

    bool operator==(const Assignment&) const = default;
};

/// Where, how fast and how often each task of a System runs.
struct Plan {
    std::vector<Assignment> tasks;

    bool operator==(const Plan&) const = default;
};

}  // namespace haof
