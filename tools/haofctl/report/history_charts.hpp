// Builds the charts of `haofctl report` that show the history over time.
#pragma once

#include "html/page.hpp"
#include "status/snapshot.hpp"

namespace haof::ctl {

/// Returns charts of temperature, frequency, both MTTFs, wear, faults and decisions over the
/// filter's period. The work does not grow with the period's length.
std::vector<Chart> history_charts(const HistoryReader& reader, const Filter& filter);

}  // namespace haof::ctl
