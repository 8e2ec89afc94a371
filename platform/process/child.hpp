#pragma once

#include <optional>
#include <span>
#include <string>

#include "posix/descriptor.hpp"
#include "process/result.hpp"
#include "process/spawn.hpp"

namespace haof {

/// One process of a task, and the worker's ends of its pipes.
class Child {
public:
    /// Its standard input is `input`, or without one a pipe. Throws RunFault.
    Child(Spawn spawn, const Descriptor& input);

    [[nodiscard]] pid_t pid() const { return pid_; }
    [[nodiscard]] Instant started() const { return started_; }

    /// Both ends never block. Either is closed once the child has closed its own.
    Descriptor to_input;
    Descriptor from_output;
    Descriptor from_errors;

    /// What has arrived, which may be nothing. It lasts until the next read of any child.
    std::string_view read_output();
    /// Keeps only the end of what has arrived.
    void read_errors();

    void reaped(int status, Nanos cpu_time);
    [[nodiscard]] bool ended() const { return status_.has_value(); }
    [[nodiscard]] Nanos final_cpu_time() const { return cpu_time_; }

    /// What was wrong with the way it ended, if anything.
    std::optional<RunFault> fault_in_exit(std::span<const int> ok_codes);
    /// `what` happened, and the last line on its standard error.
    std::string with_last_words(std::string what);

private:
    pid_t pid_ = 0;
    Instant started_;
    std::optional<int> status_;
    Nanos cpu_time_{};
    std::string errors_;
};

}  // namespace haof
