// Detects a number that was only partly written when a logger stopped. The CSV reader asks this
// about the last cell of a file that does not end in a line feed.

#pragma once

#include <span>
#include <string>
#include <string_view>

namespace haof::inline analysis {

/// Returns whether `cell` looks truncated, judging by the same column's `first` cells and by the
/// one `before` it. 65.5 cut to 65 is caught where all the others have a decimal. 65.5 cut to 6 is
/// caught because it lies below them all, while 60 would lie nearer.
bool is_truncated(std::string_view cell, std::string_view before,
                  std::span<const std::string> first);

}  // namespace haof::analysis
