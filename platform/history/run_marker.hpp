#pragma once

// Tells the next daemon whether this one stopped cleanly. The marker is an empty file in the state
// folder that is only renamed, so it also works where the disk is full or the history is damaged.

#include <filesystem>
#include <optional>

#include "history/writer.hpp"

namespace haof {

/// A marker that cannot be changed stays as it is: nothing here fails.
class RunMarker {
public:
    explicit RunMarker(const std::filesystem::path& state_folder);

    /// Gives the event `unclean_stop` if the daemon before did not stop cleanly. Where that one
    /// left no marker, as older versions do not, the `stop` event of its run decides.
    [[nodiscard]] std::optional<Event> unclean_stop(const std::optional<PreviousRun>& previous,
                                                    bool rebooted) const;

    /// Does not wait for the disk. The first copy of the wear syncs the same folder.
    void mark_running() const;
    void mark_stopped() const;
    /// Waits until the disk has the marker.
    void sync() const;

private:
    std::filesystem::path running_;
    std::filesystem::path stopped_;
};

}  // namespace haof
