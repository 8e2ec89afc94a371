// The bounded queue in which records wait until the history thread has written them. AsyncWriter
// owns it and guards it with a mutex.
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "control/records.hpp"

namespace haof::inline history {

/// Holds records that wait for the disk. Each kind has its own bound, so a flood of one kind cannot
/// push out another, and the oldest record of a full kind is dropped. The latest job counts and
/// wear are never dropped.
class Backlog {
public:
    static constexpr std::size_t capacity = 2048;  ///< records of each kind

    void add(Record record);

    /// Puts records that could not be written back in the queue, ahead of the newer ones.
    void put_back(std::vector<Record> older);

    /// Removes and returns all records, grouped by kind and oldest first within a kind.
    std::vector<Record> take();

    /// Returns whether any kind has used half of its capacity, so that waiting much longer would
    /// lose records.
    [[nodiscard]] bool half_full() const;

    /// Returns how many records have been dropped so far.
    [[nodiscard]] std::uint64_t lost() const { return lost_; }

private:
    std::array<std::deque<Record>, std::variant_size_v<decltype(Record::what)>> by_kind_;
    std::uint64_t lost_ = 0;
};

}  // namespace haof::history
