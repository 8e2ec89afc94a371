// How the daemon tells a new worker process which task it serves: through its arguments and its
// environment.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "process/credentials.hpp"

namespace haof::inline worker {

/// The argv[0] under which a program that starts workers must call run_worker().
inline constexpr std::string_view worker_name = "haof-worker";
/// The argv[0] under which it must serve the built-in workload that argv[1] names.
inline constexpr std::string_view workload_name = "haof-workload";
/// The descriptor on which a worker finds its socket.
inline constexpr int worker_socket_number = 3;

/// All that a worker knows. It makes the same run, say the second, of every job of one task.
struct WorkerSpec {
    std::string task;
    std::size_t run = 0;
    Program program;
};

std::vector<std::string> arguments_for(const WorkerSpec& spec);

/// Returns the caller's environment, with the task's `env` added under a prefix. Among the
/// arguments any user could read those values, and under their own names they could load a library
/// into the worker.
std::vector<std::string> environment_for(const WorkerSpec& spec);

/// Rebuilds, in a worker, the spec that the two functions above were given.
WorkerSpec own_spec(std::span<char* const> arguments);

/// Makes the worker's environment the one that the task's processes are to inherit.
void set_task_environment(const WorkerSpec& spec, const std::optional<Credentials>& credentials);

}  // namespace haof::worker
