// Stores the tasks' phases in the state folder.
#pragma once

#include <filesystem>
#include <future>
#include <utility>

#include "control/phase.hpp"

namespace haof {

inline constexpr std::string_view phase_file_name = "phases";

/// Each write has a thread of its own, so that a stalled disk holds up nobody.
class PhaseFile {
public:
    explicit PhaseFile(const std::filesystem::path& state_dir);

    /// Returns the stored phases, which are empty if the file is missing or cannot be used.
    Phases read();

    /// Starts the write, or keeps it for a later call while the last one is under way or has
    /// failed. With std::nullopt it only carries on with what it has kept.
    void write(std::optional<Phases> phases);

    /// Waits a few seconds at most for the disk to have all that was given.
    void flush();

    /// Returns the failures since the previous call.
    std::vector<Event> take_events() { return std::exchange(events_, {}); }

private:
    void collect(Instant deadline);

    std::filesystem::path path_;
    std::optional<Phases> unwritten_;  ///< the latest, until a write of it has succeeded
    bool superseded_ = false;          ///< the write under way is not of `unwritten_`
    std::future<void> writing_;
    Instant next_try_;
    std::vector<Event> events_;
};

}  // namespace haof
