// The number by which the dispatcher knows a task. A TaskIndex is a task's position in a System,
// and changes when a reload adds or removes tasks. A TaskId stays, so that jobs in flight can
// outlast a reload. The two do not convert into each other, and TaskIdMap translates between them.
#pragma once

#include <cstddef>
#include <vector>

namespace haof::inline schedule {

/// Until the first reload, each task's id is its position in the configuration.
enum class TaskId : std::size_t {};

template <class Index>
constexpr std::size_t position_of(Index index) {
    return static_cast<std::size_t>(index);
}

/// The indices below `count`, for a range-based for loop.
template <class Index>
struct IndexRange {
    struct Iterator {
        std::size_t position = 0;
        Index operator*() const { return Index{position}; }
        void operator++() { ++position; }
        bool operator==(const Iterator&) const = default;
    };

    std::size_t count = 0;
    [[nodiscard]] Iterator begin() const { return {}; }
    [[nodiscard]] Iterator end() const { return {count}; }
};

/// A vector that only an Index can subscript.
template <class Index, class T>
struct IndexedVector : std::vector<T> {
    using std::vector<T>::vector;

    T& operator[](Index index) { return std::vector<T>::operator[](position_of(index)); }
    const T& operator[](Index index) const {
        return std::vector<T>::operator[](position_of(index));
    }

    /// Returns the range of all valid indices.
    [[nodiscard]] IndexRange<Index> indices() const { return {this->size()}; }
    /// Returns the index that the next item will get.
    [[nodiscard]] Index next_index() const { return Index{this->size()}; }
};

template <class T>
using ByTaskId = IndexedVector<TaskId, T>;

}  // namespace haof::schedule
