// Flips one bit of a running process through ptrace, as a particle strike would. A worker calls it
// for fault injection.
#pragma once

#include <sys/types.h>

#include <optional>

#include "injection/upset.hpp"

namespace haof::inline injection {

struct FlipAttempt {
    UpsetReport report;
    /// The leader's wait status, where it ended meanwhile and has thus been reaped here.
    std::optional<int> leader_status;
};

/// Stops one running thread of the caller's child `leader` or of its descendants, flips one of its
/// bits, and lets it go on. Every bit of the target is equally likely:
///
///   registers   the general and 128-bit vector registers, the stack pointer, the program counter
///   memory      the private, writable pages that are in RAM. A shared page could be a file's.
///
/// Returns std::nullopt if no thread is running.
std::optional<FlipAttempt> flip_bit(pid_t leader, const Upset& upset);

}  // namespace haof::injection
