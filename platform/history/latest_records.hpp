// Keeps in memory the few records that describe the daemon's current state. The daemon answers
// status requests from them, and HistoryWriter begins a replacement file with them.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "control/records.hpp"

namespace haof::inline history {

/// Holds the last record of each kind, the last 50 events, and the last event of each kind and
/// task.
class LatestRecords {
public:
    void add(std::span<const Record> records);

    /// Returns all records that are held. Events are in the order of their arrival.
    [[nodiscard]] std::vector<Record> records() const;

private:
    void retire_oldest_event();

    std::map<std::size_t, Record> by_kind_;
    std::deque<Record> recent_events_;
    /// This holds the last event of each kind and task among those that are no longer recent, by
    /// its number.
    std::map<std::uint64_t, Record> older_events_;
    std::map<std::pair<std::string, std::string>, std::uint64_t> numbers_by_kind_and_task_;
    std::uint64_t next_number_ = 0;
};

}  // namespace haof::history
