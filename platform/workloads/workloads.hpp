// The table of the built-in workloads, which a task names with `builtin`, and the loop that serves
// one as a resident task. They are small benchmark programs with fixed inputs. Each runs in a task
// process of its own, which is haofd or haofctl started under another name.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace haof {

/// Performs one run of a workload on the input that it holds. It returns the same line of text
/// every time and on every machine, and throws if the computation notices a fault.
using Computation = std::function<std::string()>;

struct Workload {
    std::string_view name;
    /// Generates the input, and returns the computation on it.
    Computation (*prepare)();
};

/// Returns the ten workloads of the HAOF paper's Table 2, in its order.
std::span<const Workload> all_workloads();

/// Returns null if no workload has that name.
const Workload* find_workload(std::string_view name);

/// Makes this process a resident task (haof/task.h) that runs the workload until its standard
/// input ends. A run that throws has status 1. Returns the process's exit status, after a message
/// on standard error if that is not 0.
int serve_workload(std::string_view name);
int serve_workload(const Workload& workload);

}  // namespace haof
