#pragma once

#include <sys/types.h>

#include <optional>

#include "process/upset.hpp"

namespace haof {

struct FlipAttempt {
    UpsetReport report;
    /// The leader's wait status, where it ended meanwhile and has thus been reaped here.
    std::optional<int> leader_status;
};

/// Stops one running thread of the family that the caller's child `leader` heads, flips one of its
/// bits through ptrace, and lets it go on. Every bit of the target is equally likely:
///
///   registers   the general and 128-bit vector registers, the stack pointer, the program counter
///   memory      the private, writable pages that are in RAM. A shared page could be a file's.
///
/// Nothing where no thread is running.
std::optional<FlipAttempt> flip_bit(pid_t leader, const Upset& upset);

}  // namespace haof
