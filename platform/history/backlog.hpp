#pragma once

#include <array>
#include <deque>
#include <vector>

#include "control/records.hpp"

namespace haof {

/// Records that wait for the disk. Each kind has its own bound, so a flood of one cannot push out
/// another, and over its bound the oldest goes. The latest job counts and wear always stay.
class Backlog {
public:
    static constexpr std::size_t capacity = 2048;  ///< records of each kind

    void add(Record record);

    /// Returns records that could not be written to their place before the newer ones.
    void put_back(std::vector<Record> older);

    std::vector<Record> take();

    /// Whether waiting much longer would lose records.
    [[nodiscard]] bool crowded() const;

    /// How many records have been pushed out so far.
    [[nodiscard]] std::uint64_t lost() const { return lost_; }

private:
    std::array<std::deque<Record>, std::variant_size_v<decltype(Record::what)>> by_kind_;
    std::uint64_t lost_ = 0;
};

}  // namespace haof
