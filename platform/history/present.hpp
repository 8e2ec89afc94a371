#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "history/reader.hpp"

namespace haof {

struct StampedEvent {
    Stamp at;
    Event event;
};

/// How things stand in a history's latest run.
struct Present {
    StoredRun run;
    Stamp newest;  ///< of its last sample, epoch or plan
    Sample sample;
    std::optional<Outlook> outlook;
    std::optional<PlanRecord> plan;
    std::vector<CoreWear> wear;
    Progress progress;
    std::vector<StampedEvent> latest_events;  ///< as HistoryReader::latest_events() gives them

    [[nodiscard]] JobCounts all_jobs() const;
    /// As measured in the last epoch, or before the first as the plan expects.
    [[nodiscard]] std::optional<Seconds> mttf() const;
    [[nodiscard]] const std::string& policy() const {
        return plan ? plan->policy : run.info.policy;
    }
};

Present read_present(const HistoryReader& reader);

/// All that is known of one core. The pointers lead into a Present, or are null.
struct CorePresent {
    Cpu cpu = 0;
    std::string_view state;  ///< "in service", "set aside", "offline" or "quarantined"
    const CoreSample* sample = nullptr;
    const CoreOutlook* outlook = nullptr;
    const CoreWear* wear = nullptr;
};

std::vector<CorePresent> cores_of(const Present& present);

/// A history of just these records, for HistoryReader::of_image(). So the daemon tells how things
/// stand without touching the disk.
std::string history_image(const StoredRun& run, std::span<const Record> records);

}  // namespace haof
