#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "control/records.hpp"

namespace haof {

/// The records that say how things stand: the last of each kind, the last few events, and the
/// last event of each kind and task.
class LatestRecords {
public:
    void add(std::span<const Record> records);

    /// Events are in the order that they came.
    [[nodiscard]] std::vector<Record> records() const;

private:
    void retire_oldest_event();

    std::map<std::size_t, Record> by_kind_;
    std::deque<Record> recent_events_;
    /// Of the events that are no longer recent, the last of each kind and task, by its number.
    std::map<std::uint64_t, Record> older_events_;
    std::map<std::pair<std::string, std::string>, std::uint64_t> numbers_by_kind_and_task_;
    std::uint64_t next_number_ = 0;
};

}  // namespace haof
