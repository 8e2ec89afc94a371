// Starts a task's process from a worker: with its priority, user, folder and streams, and without
// privileges.
#pragma once

#include <sys/types.h>

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "process/credentials.hpp"
#include "worker/release_barrier.hpp"

namespace haof::inline worker {

struct Spawn {
    std::string file;           ///< looked up in PATH unless it has a slash
    std::string fallback_file;  ///< or empty; see choose_program_path()
    std::vector<std::string> arguments;
    std::vector<std::string> more_environment;  ///< NAME=value, beside the caller's
    std::filesystem::path directory;            ///< or empty
    std::optional<Credentials> credentials;
    int priority = 0;
    std::array<int, 3> streams{};       ///< its standard input, output and error
    ReleaseBarrier* barrier = nullptr;  ///< to wait at just before the exec, or null
};

/// Starts a task's process in a session of its own. It has no capability, can gain none, cannot
/// raise its priority, and dies with the caller, which must have only one thread. Throws
/// std::system_error.
pid_t spawn_task(const Spawn& spawn);

/// Makes the fallback the file and the first argument where it is the one to run. Throws
/// std::system_error, which names both, where neither is there.
void choose_file(Spawn& spawn);

/// Returns the null-terminated list that exec takes.
std::vector<char*> pointers_to(std::span<const std::string> words);

}  // namespace haof::worker
