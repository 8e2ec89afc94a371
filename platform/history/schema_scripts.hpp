// The SQL that makes each version of the history's schema. schema.cpp runs it, and docs/history.md
// describes the views that users may query.
#pragma once

#include <string>

namespace haof::inline history {

inline constexpr int newest_schema = 3;

/// Returns the SQL that takes a history from `version` to the next. A script never changes once it
/// is released. Each must change a table, view or index, since those are how a corrupt version
/// number is recognised.
std::string upgrade_script(int version);

/// Returns the SQL that makes a file of an older `version` read like one of the newest. It makes
/// only temporary tables and views, which hide the file's own of the same names.
std::string overlay_script(int version);

}  // namespace haof::history
