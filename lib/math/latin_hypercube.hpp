// Provides Latin hypercube sampling, which covers a range more evenly than independent draws do,
// and the shuffle that it needs.
#pragma once

#include <utility>
#include <vector>

#include "math/rng.hpp"

namespace haof::inline math {

/// Shuffles alike on every machine, whereas std::shuffle differs between libraries.
template <typename T>
void shuffle(std::vector<T>& items, Rng& rng) {
    for (std::size_t left = items.size(); left > 1; --left) {
        std::swap(items[left - 1], items[rng.below(left)]);
    }
}

/// Returns one dimension of a Latin hypercube: a number from each of `count` equal parts of (0, 1],
/// in random order.
inline std::vector<double> latin_shares(std::size_t count, Rng& rng) {
    std::vector<double> shares(count);
    for (std::size_t i = 0; i < count; ++i) {
        shares[i] = (static_cast<double>(i) + rng.uniform()) / static_cast<double>(count);
    }
    shuffle(shares, rng);
    return shares;
}

}  // namespace haof::math
