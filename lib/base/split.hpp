// Splits text into words or lines without copying it. The results are views into the text.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace haof::inline base {

/// Returns the parts between runs of `separators`. No part is empty.
inline std::vector<std::string_view> words_of(std::string_view text,
                                              std::string_view separators = " \t\n") {
    std::vector<std::string_view> words;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return words;
}

/// Calls `visit(number, line)` for each line, numbered from 1.
template <class Visit>
void for_each_line(std::string_view text, Visit visit) {
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        visit(number, text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
}

}  // namespace haof::base
