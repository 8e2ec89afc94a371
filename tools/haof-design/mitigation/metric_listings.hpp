// The columns and rows in which `haof-design mitigate` prints its metrics and its distributions of
// time.

#pragma once

#include "cli/rows.hpp"
#include "design/mitigation/methods.hpp"

namespace haof::design {

/// Returns the columns that every result of `mitigate` has.
std::vector<Column> metric_columns();

/// Returns the cells for metric_columns(). A `deadline` of std::nullopt leaves its cells empty, and
/// one of `forever` is always met.
Row metric_cells(std::string_view method, std::optional<std::size_t> intervals,
                 const WorkMetrics& metrics, double masking_factor,
                 std::optional<Seconds> deadline);

/// Lists each time with its probability, and the probability of taking longer. The table format has
/// only a few rows, for the times that matter.
Listing time_listing(const TimeDistribution& distribution, Format format);

}  // namespace haof::design
