#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "posix/wakeup.hpp"
#include "process/messages.hpp"

namespace haof {

/// A task's input file as it was when one job was released.
struct Snapshot {
    std::uint64_t job = 0;
    int file = -1;  ///< sealed, and the taker's to close; or -1
    Detail error;
};

/// Copies a task's input once for each job. It has a thread of its own, so that a file that is
/// slow to read delays only that task.
class InputReader {
public:
    /// A task with another user may own the file, and must not be able to point root at
    /// another: `follow_link` is false for such.
    InputReader(std::filesystem::path path, bool follow_link, int priority);
    InputReader(const InputReader&) = delete;
    InputReader& operator=(const InputReader&) = delete;
    ~InputReader();

    /// For the dispatch thread. False where the reader is too far behind.
    bool request(std::uint64_t job);
    std::optional<Snapshot> take();
    /// Readable when there may be something to take.
    [[nodiscard]] const Descriptor& descriptor() const;

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;  ///< with the thread, which a dead disk could keep for ever
};

}  // namespace haof
