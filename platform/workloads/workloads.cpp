#include "workloads/workloads.hpp"

#include <fmt/format.h>
#include <haof/task.h>

#include <algorithm>
#include <array>
#include <vector>

#include "posix/error_codes.hpp"
#include "workloads/bitcount.hpp"
#include "workloads/blowfish.hpp"
#include "workloads/crc.hpp"
#include "workloads/dijkstra.hpp"
#include "workloads/jpeg.hpp"
#include "workloads/patricia.hpp"
#include "workloads/qsort.hpp"
#include "workloads/seccomp_filter.hpp"
#include "workloads/sha.hpp"
#include "workloads/stringsearch.hpp"
#include "workloads/susan.hpp"

namespace haof {
namespace {

constexpr std::array catalogue{
    Workload{"crc", workloads::prepare_crc},
    Workload{"dijkstra", workloads::prepare_dijkstra},
    Workload{"jpeg", workloads::prepare_jpeg},
    Workload{"qsort", workloads::prepare_qsort},
    Workload{"stringsearch", workloads::prepare_stringsearch},
    Workload{"susan", workloads::prepare_susan},
    Workload{"blowfish", workloads::prepare_blowfish},
    Workload{"patricia", workloads::prepare_patricia},
    Workload{"bitcount", workloads::prepare_bitcount},
    Workload{"sha", workloads::prepare_sha},
};

struct Outcome {
    int status = 0;
    std::string result;
};

void report(const Workload& workload, const std::exception& error) {
    fmt::print(stderr, "workload {}: {}\n", workload.name, error.what());
}

Outcome run(const Workload& workload, const Computation& compute) {
    try {
        return {.result = compute() + '\n'};
    } catch (const std::exception& error) {
        report(workload, error);
        return {.status = 1};
    }
}

void serve(const Workload& workload) {
    haof_task task;
    or_throw(haof_task_open(&task), "cannot take over standard input and output");
    const Computation compute = workload.prepare();
    // This first run takes the page faults that would otherwise count against the first job's
    // budget.
    compute();
    restrict_system_calls();
    or_throw(haof_task_ready(&task), "cannot say that it is ready");

    haof_job job;
    while (or_throw(haof_task_next(&task, &job), "expected 'run <job> <run> <input_bytes>'") == 1) {
        const auto [status, result] = run(workload, compute);
        or_throw(haof_task_done(&task, status, result.data(), result.size()), "cannot end the run");
    }
}

}  // namespace

std::span<const Workload> all_workloads() {
    return catalogue;
}

const Workload* find_workload(std::string_view name) {
    const auto* found = std::ranges::find(catalogue, name, &Workload::name);
    return found == catalogue.end() ? nullptr : found;
}

int serve_workload(const Workload& workload) {
    try {
        serve(workload);
        return 0;
    } catch (const std::exception& error) {
        report(workload, error);
        return 1;
    }
}

int serve_workload(std::string_view name) {
    if (const Workload* workload = find_workload(name)) {
        return serve_workload(*workload);
    }
    std::vector<std::string_view> names(catalogue.size());
    std::ranges::transform(catalogue, names.begin(), &Workload::name);
    fmt::print(stderr, "no built-in workload is called {:?}: choose one of {}\n", name,
               fmt::join(names, ", "));
    return 2;
}

}  // namespace haof
