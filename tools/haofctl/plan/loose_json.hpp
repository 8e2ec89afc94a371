// A parser for the lenient JSON of rt-app's files, which a strict parser refuses. `haofctl import`
// uses it.
#pragma once

#include "cli/json.hpp"

namespace haof::ctl {

/// Parses JSON that may have comments, trailing commas, keys that repeat, and keys without a value,
/// which get null. Throws an InputError that names `file` and the line.
Json parse_loose_json(std::string_view text, std::string_view file);

}  // namespace haof::ctl
