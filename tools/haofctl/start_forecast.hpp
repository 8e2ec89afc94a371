// For `doctor`: what haofd would find and decide at its start on this board, told without changing
// the board.
#pragma once

#include <vector>

#include "linux/preconditions.hpp"

namespace haof::ctl {

/// Findings on the power mode, where it caps the clocks, and on a run's measured overhead.
std::vector<Finding> forecast_start(const Config& config);

}  // namespace haof::ctl
