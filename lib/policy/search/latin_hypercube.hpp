// Provides Latin hypercube sampling, which covers a range more evenly than independent draws do,
// and the shuffle that it needs.
#pragma once

#include <utility>
#include <vector>

#include "policy/search/draws.hpp"

namespace haof {

/// Shuffles alike on every machine, whereas std::shuffle differs between libraries.
template <typename T>
void shuffle(std::vector<T>& items, Draws& draws) {
    for (std::size_t left = items.size(); left > 1; --left) {
        std::swap(items[left - 1], items[draws.below(left)]);
    }
}

/// Returns one dimension of a Latin hypercube: a number from each of `count` equal parts of (0, 1],
/// in random order.
inline std::vector<double> latin_shares(std::size_t count, Draws& draws) {
    std::vector<double> shares(count);
    for (std::size_t i = 0; i < count; ++i) {
        shares[i] = (static_cast<double>(i) + draws.share()) / static_cast<double>(count);
    }
    shuffle(shares, draws);
    return shares;
}

}  // namespace haof
