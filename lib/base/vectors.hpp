// Builds the two vectors that are needed everywhere, and for which C++20 has no single call: a run
// of indices, and the results of a function over a range.
#pragma once

#include <cstddef>
#include <functional>
#include <numeric>
#include <ranges>
#include <vector>

namespace haof::inline base {

/// Returns 0, 1, ..., `count` - 1.
template <typename Index = std::size_t>
std::vector<Index> indices_below(std::size_t count) {
    std::vector<Index> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

/// Returns a `Result` made from `function(item)` for each item, in order. The function may be a
/// pointer to a member. If `Result` is a view, the function must not return a temporary string.
template <typename Result>
std::vector<Result> mapped(const auto& items, auto function) {
    std::vector<Result> results;
    results.reserve(std::ranges::size(items));
    for (const auto& item : items) {
        results.emplace_back(std::invoke(function, item));
    }
    return results;
}

}  // namespace haof::base
