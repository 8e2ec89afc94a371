// Finds the changes that `haofctl explain` suggests, such as more cooling or more cores. Each is
// tried on the running configuration with a short search of the planner.
#pragma once

#include "common/running_config.hpp"

namespace haof::ctl {

/// Describes something that the operator could do, and what the planner would then gain.
struct Remedy {
    std::string_view kind;
    std::string action;
    double factor = 1;  ///< the new MTTF divided by the present one
};

/// Returns the remedies that lengthen the MTTF by at least 3%, the best first.
std::vector<Remedy> find_remedies(const RunningConfig& running);

}  // namespace haof::ctl
