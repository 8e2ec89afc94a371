#include "history/latest_records.hpp"

namespace haof::inline history {
namespace {

constexpr std::size_t recent_events = 50;

}  // namespace

void LatestRecords::add(std::span<const Record> records) {
    std::map<std::size_t, const Record*> last;
    for (const Record& record : records) {
        if (std::holds_alternative<Event>(record.what)) {
            recent_events_.push_back(record);
        } else {
            last[record.what.index()] = &record;
        }
    }
    for (const auto& [kind, record] : last) {
        by_kind_.insert_or_assign(kind, *record);
    }
    while (recent_events_.size() > recent_events) {
        retire_oldest_event();
    }
}

void LatestRecords::retire_oldest_event() {
    const Event& event = std::get<Event>(recent_events_.front().what);
    // A plan comes with a decision for each task that moves, and one of each kind is enough.
    const auto [place, is_new] = numbers_by_kind_and_task_.try_emplace(
        {event.kind, event.change ? std::string{} : event.task});
    if (!is_new) {
        older_events_.erase(place->second);
    }
    place->second = next_number_++;
    older_events_.emplace(place->second, std::move(recent_events_.front()));
    recent_events_.pop_front();
}

std::vector<Record> LatestRecords::records() const {
    std::vector<Record> records;
    records.reserve(older_events_.size() + recent_events_.size() + by_kind_.size());
    for (const auto& [number, event] : older_events_) {
        records.push_back(event);
    }
    records.insert(records.end(), recent_events_.begin(), recent_events_.end());
    for (const auto& [kind, record] : by_kind_) {
        records.push_back(record);
    }
    return records;
}

}  // namespace haof::history
