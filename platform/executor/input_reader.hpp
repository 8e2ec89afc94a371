// Copies a task's `input` into sealed memory at each release, so that all runs of a job read the
// same bytes.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "posix/wakeup.hpp"
#include "process/credentials.hpp"
#include "worker/messages.hpp"

namespace haof::inline executor {

/// A task's input file as it was when one job was released.
struct InputCopy {
    std::uint64_t job = 0;
    int file = -1;  ///< sealed, and the taker's to close; or -1
    FaultText error;
};

/// How a reader shares its CPU. A small input is always read at `priority`. A large one gets one
/// priority less for each doubling of its size, so that it never delays a much smaller one, and
/// normal priority once it has had `real_time_allowance` of CPU time.
struct ReaderPriority {
    int priority = 0;
    Nanos real_time_allowance{};
};

/// Copies a task's input once for each job, with the rights of the task's user. It has a thread of
/// its own, so that a file that is large or slow to read delays only that task.
class InputReader {
public:
    InputReader(std::filesystem::path path, std::optional<Credentials> credentials,
                ReaderPriority priority = {});
    InputReader(const InputReader&) = delete;
    InputReader& operator=(const InputReader&) = delete;
    ~InputReader();

    /// Asks for a copy, from the dispatch thread. Returns false if the reader is too far behind.
    /// The reader gives up at the job's `deadline`.
    bool request(std::uint64_t job, Instant deadline = Instant::max());
    std::optional<InputCopy> take();
    /// Returns a descriptor that is readable when there may be a copy to take.
    [[nodiscard]] const Descriptor& descriptor() const;

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;  ///< shared with a thread that may never end
};

}  // namespace haof::executor
