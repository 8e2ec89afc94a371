// Describes how much time a core spends at each frequency step. It is the input of the heat and
// wear models.
#pragma once

#include <vector>

#include "model/system.hpp"

namespace haof::inline model {

/// Says how a core spends its time, as planned or as measured.
struct Usage {
    std::vector<double> busy_share;  ///< by StepIndex: the model's u(s)
    StepIndex idle_step = 0;

    /// Returns the share of time in which the core is busy, which is the model's U.
    [[nodiscard]] double utilization() const;
};

/// Returns the usage of each core under the plan, by CoreIndex. Spare runs are too rare to count.
std::vector<Usage> planned_usage(const System& system, const Plan& plan);

}  // namespace haof::model
