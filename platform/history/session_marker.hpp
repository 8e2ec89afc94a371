// Tells the next daemon whether this one stopped cleanly. The marker is an empty file in the state
// folder that is only renamed, so it also works where the disk is full or the history is corrupt.
#pragma once

#include <filesystem>
#include <optional>

#include "history/writer.hpp"

namespace haof::inline history {

/// Renames the marker between haofd.running and haofd.stopped. No method fails: a marker that
/// cannot be changed stays as it is.
class SessionMarker {
public:
    explicit SessionMarker(const std::filesystem::path& state_folder);

    /// Returns the event `unclean_stop` if the previous daemon did not stop cleanly. If that daemon
    /// left no marker, as older versions do not, the `stop` event of its session decides.
    [[nodiscard]] std::optional<Event> unclean_stop(const std::optional<PreviousSession>& previous,
                                                    bool rebooted) const;

    /// Marks the daemon as running, without waiting for the disk. The first wear backup syncs the
    /// same folder.
    void mark_running() const;
    void mark_stopped() const;
    /// Waits until the disk has the marker.
    void sync() const;

private:
    std::filesystem::path running_;
    std::filesystem::path stopped_;
};

}  // namespace haof::history
