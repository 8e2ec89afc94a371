#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace haof {

/// One run of a workload on the input that it holds. It gives the same line of text every time
/// and on every machine, and throws if the computation notices a fault.
using Computation = std::function<std::string()>;

struct Workload {
    std::string_view name;
    /// Generates the input.
    Computation (*prepare)();
};

/// The ten workloads of the paper's Table 2, in its order.
std::span<const Workload> all_workloads();

/// Null if there is none of that name.
const Workload* find_workload(std::string_view name);

/// Makes this process a resident task (haof/task.h) that runs the workload until its standard
/// input ends. A run that throws has status 1. Returns the process's exit status, after a message
/// on standard error if that is not 0.
int serve_workload(std::string_view name);
int serve_workload(const Workload& workload);

}  // namespace haof
