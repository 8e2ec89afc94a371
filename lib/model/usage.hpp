#pragma once

#include <vector>

#include "model/system.hpp"

namespace haof {

/// How a core spends its time, as planned or as measured.
struct Usage {
    std::vector<double> busy_share;  ///< by StepIndex: the model's u(s)
    StepIndex idle_step = 0;

    /// The model's U.
    [[nodiscard]] double utilization() const;
};

/// By CoreIndex. Spare runs are too rare to count.
std::vector<Usage> planned_usage(const System& system, const Plan& plan);

}  // namespace haof
