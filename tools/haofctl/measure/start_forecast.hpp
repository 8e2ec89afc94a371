// Predicts for `haofctl doctor` what haofd would find and decide at its start on this board,
// without changing the board.
#pragma once

#include <vector>

#include "board/linux/preconditions.hpp"

namespace haof::ctl {

/// Returns findings on the measured overhead of a run, on the power mode if it caps the clocks, and
/// on the workers' cgroups if they are needed and missing.
std::vector<Finding> forecast_start(const Config& config);

}  // namespace haof::ctl
