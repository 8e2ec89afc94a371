// The built-in workload `stringsearch`, which searches a text of 4 KiB for 57 words.
#pragma once

#include <string_view>
#include <vector>

#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Returns every position at which `word` starts in `text`, overlaps included and ASCII case
/// ignored. It uses Horspool's form of the Boyer-Moore search. An empty word is found nowhere.
std::vector<std::size_t> find_all(std::string_view text, std::string_view word);

Computation prepare_stringsearch();

}  // namespace haof::workloads
