// Reads the files of TGFF (Task Graphs For Free, a generator of random task graphs) and of the E3S
// benchmark suite, which uses the same format. tgff_blocks.hpp splits the text, and tgff_tables.hpp
// interprets its tables.

#pragma once

#include "design/graphs/application.hpp"

namespace haof::design {

/// The facts that a TGFF file leaves open, and the user can give.
struct TgffOptions {
    Seconds time_unit{1};
    /// This is the index of the @LINK that is the bus. The default is the fastest link.
    std::optional<std::string> link;
    std::optional<Seconds> bit_time;  ///< replaces the link's time for one bit
};

/// Reads the task graphs and processor tables, and chooses a default platform. Throws InputError.
Application parse_tgff(std::string_view text, std::string_view file,
                       const TgffOptions& options = {});

}  // namespace haof::design
