#pragma once

// The SQL that makes each version of the history's schema.

#include <string>

namespace haof {

inline constexpr int newest_schema = 3;

/// The SQL that takes a history from `version` to the next. It never changes once released. Each
/// must change a table, view or index, since damage to the version number is told by those.
std::string upgrade_script(int version);

/// The SQL that makes a file of an older `version` read like one of the newest. It makes only
/// temporary tables and views, which hide the file's own of the same names.
std::string overlay_script(int version);

}  // namespace haof
