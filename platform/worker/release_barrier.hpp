// Holds an armed run back until its release. The run waits on its own core, and the dispatcher may
// want to cancel it at that very moment. A token in shared memory settles the race: the worker
// starts the run only if it takes the token before the dispatcher does.
#pragma once

#include <cstdint>
#include <span>

#include "posix/descriptor.hpp"
#include "worker/messages.hpp"

namespace haof::inline worker {

/// One start token for each core, in memory that the daemon shares with its workers and no task
/// sees.
class StartTokens {
public:
    /// Makes the shared memory, in the daemon. Both constructors throw std::system_error.
    explicit StartTokens(std::size_t cores);
    /// Maps the daemon's file(), in a worker.
    explicit StartTokens(Descriptor file);
    StartTokens(const StartTokens&) = delete;
    StartTokens& operator=(const StartTokens&) = delete;
    ~StartTokens();

    [[nodiscard]] const Descriptor& file() const { return file_; }

    /// Issues a token and voids the core's earlier one. Only the daemon calls it.
    StartToken issue(CoreIndex core);
    /// Returns true to the first caller in any process, and false to every later one.
    bool take(StartToken token);

private:
    Descriptor file_;
    std::span<std::uint64_t> serials_;  ///< by CoreIndex; 0 for none
    std::uint64_t issued_ = 0;
};

/// Makes a worker wait for the release of an armed run.
class ReleaseBarrier {
public:
    /// `tokens` is needed only if the command has a token. Any other run may begin at once.
    ReleaseBarrier(const WorkerCommand& command, StartTokens* tokens);

    [[nodiscard]] bool closed() const { return state_ == State::closed; }
    /// Sleeps until the release, and returns whether the run may begin. It is safe to call between
    /// clone and exec, and returns the same each time.
    bool pass();
    /// Returns whether the daemon has cancelled the run, in which case it wants no report.
    [[nodiscard]] bool withdrawn() const { return state_ == State::withdrawn; }

private:
    enum class State : std::uint8_t { closed, open, withdrawn, off_its_cpu };

    const WorkerCommand& command_;
    StartTokens* tokens_;
    State state_;
};

}  // namespace haof::worker
