#include "executor/run_overhead.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "board/linux/board_reader.hpp"
#include "executor/worker_pool.hpp"
#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "posix/scheduling.hpp"
#include "process/process_status.hpp"
#include "worker/messages.hpp"

namespace haof::inline executor {
namespace {

constexpr int measured_runs = 8;
constexpr std::chrono::seconds empty_run_timeout{2};

/// These runs follow one another with warm caches, and have no input or output. Real ones differ
/// in both, and also keep their core waiting for the dispatcher.
constexpr double overhead_margin = 2;

Program empty_task(bool resident) {
    const char* const script =
        resident ? "echo ready; while read -r _; do echo done 0 0; done" : ":";
    return {.command = {"/bin/sh", "-c", script}, .resident = resident};
}

void await_sound_report(const WorkerHandle& worker) {
    WorkerReport report;
    Descriptor no_result;
    if (!worker.socket.wait_for(POLLIN, monotonic_now() + empty_run_timeout) ||
        receive_message(worker.socket, report, no_result) != ReceiveStatus::message) {
        throw std::runtime_error{"a worker did not answer"};
    }
    if (report.result.fault != Fault::none) {
        throw std::runtime_error{fmt::format("an empty task {} ({})", name_of(report.result.fault),
                                             report.detail.text())};
    }
}

void make_empty_run(const WorkerHandle& worker, std::uint64_t job, Cpu cpu) {
    send_message(worker.socket, WorkerCommand{.job = job,
                                              .cpu = cpu,
                                              .host_cpu = cpu,
                                              .priority = normal_priority,
                                              .release = monotonic_now(),
                                              .budget = empty_run_timeout});
    await_sound_report(worker);
}

Seconds worker_time_at_top_step(const Program& program, const Cluster& cluster, Cpu cpu) {
    const WorkerHandle worker = start_worker({"overhead", 0, program});
    await_sound_report(worker);
    if (const int error = pin(worker.pid, cpu)) {
        throw std::runtime_error{fmt::format("a worker cannot run there ({})", error_text(error))};
    }
    make_empty_run(worker, 0, cpu);  // The first run also pages the worker in.
    // Another governor may move the clock meanwhile, and the faster reading is the safer one.
    const auto step = [&] { return present_step(cluster, cpu).value_or(cluster.top_step()); };
    const StepIndex first_step = step();
    const Nanos before = own_cpu_time(worker.pid);
    for (int job = 1; job <= measured_runs; ++job) {
        make_empty_run(worker, job, cpu);
    }
    const Seconds each = Seconds{own_cpu_time(worker.pid) - before} / measured_runs;
    return each * relative_speed(cluster, std::max(first_step, step()));
}

}  // namespace

Nanos measure_run_overhead(const Cluster& cluster, Cpu cpu) {
    const Config no_tasks;
    const WorkerPool waits_for_the_workers{no_tasks};
    const Seconds command = worker_time_at_top_step(empty_task(false), cluster, cpu);
    const Seconds resident = worker_time_at_top_step(empty_task(true), cluster, cpu);
    return std::chrono::ceil<std::chrono::microseconds>(overhead_margin *
                                                        std::max(command, resident));
}

}  // namespace haof::executor
