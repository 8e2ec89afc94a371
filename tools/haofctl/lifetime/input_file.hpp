// Opens a log or a table for reading line by line, so that its size does not matter. `lifetime
// --table` and `wear --trace` use it.
#pragma once

#include <string>

#include "analysis/logs/line_reader.hpp"

namespace haof::ctl {

/// Opens a file or a pipe of any length; "-" is standard input. InputError is thrown here or by a
/// later read.
LineReader open_lines(const std::string& path);

}  // namespace haof::ctl
