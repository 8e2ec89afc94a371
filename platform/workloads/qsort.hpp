// The built-in workload `qsort`, which sorts 10,000 words and 30,000 points with quicksort.
#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Applies Hoare's partition about the middle item. Returns a split with items on both sides, such
/// that no item after it sorts before any item ahead of it. There must be two items or more.
template <class Item, class Before>
std::size_t split_about_middle(std::span<Item> items, Before before) {
    const Item pivot = items[(items.size() - 1) / 2];
    for (std::size_t left = 0, right = items.size() - 1;; ++left, --right) {
        while (before(items[left], pivot)) {
            ++left;
        }
        while (before(pivot, items[right])) {
            --right;
        }
        if (left >= right) {
            return right + 1;
        }
        std::swap(items[left], items[right]);
    }
}

/// Recurses into the smaller side only, which bounds the stack at log2 of the size.
template <class Item, class Before>
void quicksort(std::span<Item> items, Before before) {
    while (items.size() > 1) {
        const std::size_t split = split_about_middle(items, before);
        std::span<Item> smaller = items.first(split);
        items = items.subspan(split);
        if (smaller.size() > items.size()) {
            std::swap(smaller, items);
        }
        quicksort(smaller, before);
    }
}

Computation prepare_qsort();

}  // namespace haof::workloads
