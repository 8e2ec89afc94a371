// Keeps the phase of each task with release_at_start = false from one run of the daemon to the
// next, so that a restart neither repeats a job nor shifts the later ones.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "control/records.hpp"
#include "schedule/counters.hpp"

namespace haof::inline control {

/// A task was released at `release`, and perhaps at every `period` after that.
struct Phase {
    Instant release;
    Nanos period{};
};

struct Phases {
    std::map<std::string, Phase> tasks;  ///< by name
    /// No job was released after this time. Without it each task's `release` was its last, which
    /// only a daemon that has stopped can say.
    std::optional<Instant> released_until;
};

struct FirstReleases {
    std::vector<std::optional<Instant>> times;  ///< by TaskIndex; std::nullopt means at once
    std::vector<Event> events;
};

class PhaseTracker {
public:
    /// `stored` is what an earlier run left, and `now` is when this one starts.
    PhaseTracker(Phases stored, Instant now);

    /// A job that fell due while the daemon was down is released late if it certainly was not
    /// released before, is at most half a period late, and makes no job miss its deadline.
    FirstReleases first_releases(const System& system, const DispatchTable& table, Instant now);

    /// Returns the first release of a task that a reload brings back, or std::nullopt for at once.
    [[nodiscard]] std::optional<Instant> next_release(const Task& task, Instant now) const;

    /// Returns the phases to store ahead of the coming releases, or std::nullopt if the last ones
    /// cover those. It returns some at most every quarter of an hour, unless a phase changes or
    /// `force` is set.
    std::optional<Phases> update(const System& system, const Counters& counters,
                                 bool force = false);

    /// Returns the phases to store once the last job has been released, if any task keeps a phase.
    /// From then on update() returns std::nullopt.
    [[nodiscard]] std::optional<Phases> finish(const System& system, const Counters& counters);

private:
    void ingest(const System& system, const Counters& counters);
    [[nodiscard]] bool covers(const Phases& wanted, Instant now) const;

    std::map<std::string, Phase> latest_;  ///< each task's latest release that may have happened
    Phases given_;
    bool finished_ = false;
};

}  // namespace haof::control
