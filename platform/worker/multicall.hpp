// Lets haofd and haofctl also serve as their own worker processes and built-in workloads, chosen by
// argv[0]. There is then no second file to find, and an upgrade cannot put a worker of another
// version beside a running daemon.
#pragma once

#include <sys/prctl.h>

#include <optional>
#include <span>

#include "worker/worker.hpp"
#include "worker/worker_spec.hpp"
#include "workloads/workloads.hpp"

namespace haof::inline worker {

/// Runs the worker or the workload that argv[0] names, and returns its exit status. Returns
/// std::nullopt for any other name.
inline std::optional<int> run_multicall(int argc, char** argv) {
    const std::span arguments{argv, static_cast<std::size_t>(argc)};
    if (argc >= 1 && arguments[0] == worker_name) {
        return run_worker(arguments);
    }
    if (argc == 2 && arguments[0] == workload_name) {
        ::prctl(PR_SET_NAME, arguments[1]);
        return serve_workload(arguments[1]);
    }
    return std::nullopt;
}

}  // namespace haof::worker
