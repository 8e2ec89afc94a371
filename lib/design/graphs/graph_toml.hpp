// Reads task graphs in haof's own TOML format, for `haof-design inspect` and `explore`.

#pragma once

#include <functional>

#include "design/graphs/application.hpp"

namespace haof::design {

/// Loads the board profile that the key board.profile names, or throws InputError. The caller
/// supplies it, since lib/ reads no file.
using FindProfile = std::function<BoardProfile(const std::string&)>;

/// Throws InputError, which names the line.
Application parse_graph_toml(std::string_view text, std::string_view file,
                             const FindProfile& find_profile);

}  // namespace haof::design
