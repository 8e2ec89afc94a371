// A task's process as its worker sees it: the process id, the pipes to it, and how it ended.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "posix/descriptor.hpp"
#include "worker/output_buffer.hpp"
#include "worker/spawn.hpp"

namespace haof::inline worker {

/// One process of a task, and the worker's ends of its pipes.
class Child {
public:
    /// Starts the process. Its standard input is `input`, or a pipe if that is empty. Throws
    /// RunFault.
    Child(Spawn spawn, const Descriptor& input);

    [[nodiscard]] pid_t pid() const { return pid_; }
    [[nodiscard]] Instant started() const { return started_; }

    /// These pipes never block. Each is closed once the child has closed its own end.
    Descriptor to_input;
    Descriptor from_output;
    Descriptor from_errors;

    /// Returns the output that has arrived, which may be none. The view lasts until the next read
    /// of any child.
    std::string_view read_output();
    /// Reads the standard error that has arrived, and keeps only its end.
    void read_errors();

    void reaped(int status, Nanos cpu_time);
    [[nodiscard]] bool ended() const { return status_.has_value(); }
    [[nodiscard]] Nanos final_cpu_time() const { return cpu_time_; }

    /// Returns the fault in the way that the process ended, or std::nullopt if it ended well.
    std::optional<RunFault> fault_in_exit(std::span<const int> ok_codes);
    /// Returns `what` followed by the last line of the process's standard error.
    std::string with_stderr_tail(std::string what);

private:
    pid_t pid_ = 0;
    Instant started_;
    std::optional<int> status_;
    Nanos cpu_time_{};
    std::string errors_;
};

}  // namespace haof::worker
