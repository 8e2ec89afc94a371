// Parses the power and temperature traces of HotSpot, a thermal simulator for chips. `haofctl
// calibrate` fits a board profile to a pair of them.

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace haof::inline analysis {

/// A HotSpot .ptrace in watts or .ttrace in kelvin: a row for each interval.
struct HotSpotTrace {
    std::string file;
    std::vector<std::string> blocks;
    std::vector<std::vector<double>> rows;  ///< one value for each block
};

/// Both parsers throw InputError, which names `file` and the line.
HotSpotTrace parse_ptrace(std::string_view text, std::string_view file);
HotSpotTrace parse_ttrace(std::string_view text, std::string_view file);

}  // namespace haof::analysis
