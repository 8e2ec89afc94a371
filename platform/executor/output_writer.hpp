// Writes a task's accepted results to its `output` file.
#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "posix/descriptor.hpp"
#include "process/credentials.hpp"

namespace haof::inline executor {

/// A task as an OutputWriter knows it. After a reload, a task and the one that replaces it share
/// one writer.
struct Producer {
    std::optional<Credentials> credentials;
    std::atomic<std::uint64_t> queued = 0;       ///< results that are yet to be written
    std::atomic<std::uint64_t> unpublished = 0;  ///< results that were dropped or failed
};

/// Replaces a task's output file with each accepted result, in order and atomically. It has a
/// thread of its own, so that a slow disk delays no job.
class OutputWriter {
public:
    explicit OutputWriter(std::filesystem::path path);
    OutputWriter(const OutputWriter&) = delete;
    OutputWriter& operator=(const OutputWriter&) = delete;
    ~OutputWriter();

    [[nodiscard]] const std::filesystem::path& path() const;

    /// Queues a result, from the dispatch thread. If the disk is too far behind, the result is
    /// counted as unpublished and stays with the caller.
    void publish(Descriptor& result, const std::shared_ptr<Producer>& producer);

    /// Returns the last failure since the previous call, if there was one.
    std::optional<std::string> take_failure();

private:
    struct Shared;
    std::shared_ptr<Shared> shared_;  ///< shared with a thread that may never end
};

}  // namespace haof::executor
