// Finds where a value stands in a list. With a list of an enumeration's names, that turns a name
// into its enumerator.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

namespace haof::inline base {

/// Returns the position of the first item whose `key` equals `value`, as an `Index`, or
/// std::nullopt if there is none.
template <typename Index = std::size_t, typename Key = std::identity>
std::optional<Index> index_of(const auto& items, const auto& value, Key key = {}) {
    const auto found = std::ranges::find(items, value, key);
    if (found == items.end()) {
        return std::nullopt;
    }
    return static_cast<Index>(found - items.begin());
}

}  // namespace haof::base
