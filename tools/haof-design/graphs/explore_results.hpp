// The results of `haof-design explore`, and their output as a table, JSON, CSV or an HTML page.

#pragma once

#include "cli/rows.hpp"
#include "design/search/platform_sweep.hpp"

namespace haof::design {

/// Everything that `explore` shows.
struct ExploreResults {
    Problem problem;
    SearchOptions options;
    std::vector<ScoredDesign> front;  ///< designs that have passed verify_schedule()
    std::size_t designs_found = 0;
    bool exhaustive = false;
    std::optional<double> target;  ///< the probability of a failure in an hour
    /// The cheapest design on the front that meets the target.
    std::optional<std::size_t> chosen;
    std::vector<PlatformTrial> sweep;
};

Listing front_listing(const ExploreResults& results);
Listing sweep_listing(const ExploreResults& results);

/// Returns a line such as "TT-SP on proc6=2: 28 jobs every 900 us."
std::string summary_of(const ExploreResults& results);

/// Prints to standard output. `shown` is a position on the front, whose schedules the table format
/// then lists.
void print_results(const ExploreResults& results, Format format, std::optional<std::size_t> shown);

/// Returns an HTML page with the front and a chart of each design's schedule. The `featured` design
/// also gets charts of its emergency schedules.
std::string front_page(const ExploreResults& results, std::size_t featured);

}  // namespace haof::design
