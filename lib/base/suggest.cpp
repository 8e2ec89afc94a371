#include "base/suggest.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "base/ascii.hpp"
#include "base/format.hpp"
#include "base/vectors.hpp"

namespace haof::inline base {
namespace {

constexpr std::size_t longest_shown = 80;

/// Returns the Levenshtein distance, ignoring case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row = indices_below(to.size() + 1);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const bool same = ascii_lower(letter) == ascii_lower(to[i - 1]);
            const std::size_t best =
                std::min({diagonal + (same ? 0 : 1), row[i] + 1, row[i - 1] + 1});
            diagonal = std::exchange(row[i], best);
        }
    }
    return row.back();
}

/// A part of a name, such as "ambient" or "tx2", counts as a small typing error.
std::size_t typo_distance(std::string_view word, std::string_view name) {
    const std::size_t distance = edit_distance(word.substr(0, longest_shown), name);
    const bool part = word.size() >= 3 && name.find(word) != std::string_view::npos;
    return part ? std::min<std::size_t>(distance, 2) : distance;
}

}  // namespace

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
    if (known.empty()) {
        return "remove it";
    }
    const std::string_view nearest = std::ranges::min(
        known, {}, [&](std::string_view name) { return typo_distance(word, name); });
    std::string question = fmt::format("did you mean {}?", in_quotes(nearest));
    if (known.size() == 1 || typo_distance(word, nearest) <= 2) {
        return question;
    }
    const std::vector<std::string> names{known.begin(), known.end()};
    return fmt::format("{} The choices are {}", question, printable(listed(names)));
}

std::string in_quotes(std::string_view text) {
    return fmt::format("'{}{}'", printable(text.substr(0, longest_shown)),
                       text.size() > longest_shown ? "..." : "");
}

}  // namespace haof::base
