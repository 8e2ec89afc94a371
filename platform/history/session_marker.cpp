#include "history/session_marker.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <cstdio>

#include "base/format.hpp"
#include "posix/descriptor.hpp"

namespace haof::inline history {
namespace {

void move_marker(const std::filesystem::path& from, const std::filesystem::path& to) {
    if (::rename(from.c_str(), to.c_str()) != 0) {
        const Descriptor made{::open(to.c_str(), O_RDONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644)};
        ::unlink(from.c_str());
    }
}

}  // namespace

SessionMarker::SessionMarker(const std::filesystem::path& state_folder)
    : running_(state_folder / "haofd.running"), stopped_(state_folder / "haofd.stopped") {}

std::optional<Event> SessionMarker::unclean_stop(const std::optional<PreviousSession>& previous,
                                                 bool rebooted) const {
    std::error_code ignored;
    const bool lacks_stop_event = previous && !previous->has_stop_event;
    if (!exists(running_, ignored) && (exists(stopped_, ignored) || !lacks_stop_event)) {
        return std::nullopt;
    }
    std::string message = "the last run of haofd did not stop cleanly: ";
    if (lacks_stop_event) {
        message += fmt::format(
            "{}; the records of run {} end {} after its start",
            rebooted ? "the board lost power, was reset or hung" : "it crashed or was killed",
            previous->session.id, readable(previous->session.lasted));
    } else {
        message += "it crashed, was killed or lost power";
    }
    return Event{Severity::error, "unclean_stop", message + ", and its last jobs are not counted"};
}

void SessionMarker::mark_running() const {
    move_marker(stopped_, running_);
}

void SessionMarker::mark_stopped() const {
    move_marker(running_, stopped_);
}

void SessionMarker::sync() const {
    const Descriptor folder{
        ::open(stopped_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    ::fsync(folder.get());
}

}  // namespace haof::history
