#pragma once

#include <string_view>
#include <vector>

#include "arguments.hpp"

namespace haof::ctl {

struct Option {
    std::string_view name;   ///< "--config", or "cpu" for one that is known by its position
    std::string_view value;  ///< "FILE"; empty for a flag
    std::string_view help;
    bool required = false;
};

inline constexpr Option json_option{"--json", "", "Print one JSON object, in SI units"};
inline constexpr Option csv_option{"--csv", "", "Print CSV with a header line"};

/// Every command also takes --state-dir and --socket.
struct Command {
    std::string_view name;
    std::string_view summary;
    std::string_view example;
    std::vector<Option> options;
    /// Gives the exit status, or throws an error for exit_status_for().
    int (*run)(const Arguments&);
};

}  // namespace haof::ctl
