// Reads the input format of CALIPER, a published lifetime estimator for multicore chips, into a
// LoadSharing model. `haofctl lifetime` can take such a table in place of a configuration.

#pragma once

#include <optional>
#include <string>

#include "analysis/lifetime/load_sharing.hpp"
#include "analysis/logs/line_reader.hpp"

namespace haof::inline analysis {

struct CaliperOptions {
    /// The system dies with fewer cores than this. The default is the fewest for which the table
    /// has a row.
    std::optional<std::size_t> min_alive;
    /// These say how long each of a key's rows holds. One period serves for all rows, and several
    /// are used in rotation.
    std::vector<Seconds> remap_periods;
    double slope = 2;
};

struct CaliperTable {
    LoadSharing system;
    std::vector<std::string> notes;  ///< what was skipped or assumed
};

/// Each line has a key and then each core's Weibull scale in hours. The key is # or X before any
/// failure, and otherwise lists the failed cores in the order of their failures. A table whose keys
/// all ascend is taken to hold for any order. Throws InputError, which names the line or the
/// missing row.
CaliperTable read_caliper_table(LineReader& lines, const CaliperOptions& options);

}  // namespace haof::analysis
