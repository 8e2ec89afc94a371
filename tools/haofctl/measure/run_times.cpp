#include "measure/run_times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "base/format.hpp"
#include "board/linux/real_time.hpp"
#include "cli/progress_bar.hpp"
#include "measure/frequency_override.hpp"
#include "measure/standalone_runner.hpp"
#include "posix/scheduling.hpp"

namespace haof::ctl {
namespace {

constexpr int run_priority = 1;

std::vector<Copy> every_step(const System& system, const FrequencyOverride& frequencies) {
    std::vector<Copy> places;
    for (const CoreIndex core : frequencies.cores()) {
        for (StepIndex step = 0; step <= cluster_of(system, core).top_step(); ++step) {
            places.push_back({core, step});
        }
    }
    return places;
}

class RunTimeMeter {
public:
    RunTimeMeter(const Config& config, std::int64_t runs, bool as_is)
        : config_(config), runs_(runs) {
        results_.frequency_problem = as_is ? "--as-is" : frequency_control_problem(config.system);
        if (!results_.frequency_problem) {
            places_ = every_step(config.system, frequencies_.emplace(config.system));
        }
        if (const std::optional<RealTimeProblem> problem = real_time_problem()) {
            results_.priority_problem = problem->cause;
        }
    }

    RunTimeResults run() {
        ProgressBar bar{std::max<std::int64_t>(std::ssize(places_), 1) *
                        std::ssize(config_.programs)};
        for (TaskIndex task = 0; task < config_.programs.size(); ++task) {
            StandaloneRunner runner{config_, task, signals_};
            runner.restart();
            results_.by_task.emplace_back();
            if (!frequencies_) {
                results_.by_task[task].push_back(
                    time_runs(runner, allowed_cpus().back(), config_.system.tasks[task].deadline));
                bar.advance(runner.name());
            }
            for (const Copy where : places_) {
                measure_at(runner, task, where);
                bar.advance(runner.name());
            }
            if (results_.by_task[task].empty()) {
                throw std::runtime_error{
                    "the kernel would hold none of the profile's frequencies; see `haofctl "
                    "doctor`, or use --as-is"};
            }
        }
        if (frequencies_) {
            frequencies_->restore_settings();
        }
        return results_;
    }

private:
    void measure_at(StandaloneRunner& runner, TaskIndex task, Copy where) {
        const System& system = config_.system;
        frequencies_->set(where);
        if (frequencies_->is_at(where)) {
            Measurement times = time_runs(runner, system.cores[where.core].cpu,
                                          worst_run_time(system, system.tasks[task], where));
            times.where = where;
            if (frequencies_->is_at(where)) {
                results_.by_task[task].push_back(times);
                return;
            }
        }
        const Cluster& cluster = cluster_of(system, where.core);
        const std::string step =
            fmt::format("{} at {}", cluster.name, readable(cluster.steps[where.step].frequency));
        if (std::ranges::count(results_.missed_steps, step) == 0) {
            results_.missed_steps.push_back(step);
        }
    }

    Measurement time_runs(StandaloneRunner& runner, Cpu cpu, Seconds declared) {
        const bool real_time = !results_.priority_problem;
        Measurement times{.cpu = cpu};
        Nanos total{};
        for (std::int64_t run = 0; run < runs_; ++run) {
            // This thread runs above the task and its worker, as the dispatcher does, so that it
            // learns of the run's end at once.
            set_priority(this_thread, real_time ? run_priority + 2 : normal_priority);
            const Nanos elapsed = runner
                                      .run_or_throw({.job = next_job_++,
                                                     .cpu = cpu,
                                                     .host_cpu = cpu,
                                                     .priority = real_time ? run_priority : 0,
                                                     .budget = hang_timeout_for(declared)})
                                      .elapsed;
            set_priority(this_thread, normal_priority);
            total += elapsed;
            times.longest = std::max(times.longest, elapsed);
            // Runs back to back would meet the kernel's real-time throttling.
            std::this_thread::sleep_for(std::min<Nanos>(elapsed / 4, std::chrono::seconds{1}));
        }
        times.mean = total / runs_;
        return times;
    }

    const Config& config_;
    std::int64_t runs_;
    SignalQueue signals_;  ///< precedes frequencies_, so that no signal prevents a restore
    std::optional<FrequencyOverride> frequencies_;
    std::vector<Copy> places_;
    std::uint64_t next_job_ = 0;
    RunTimeResults results_;
};

}  // namespace

RunTimeResults measure_run_times(const Config& config, std::int64_t runs, bool as_is) {
    return RunTimeMeter{config, runs, as_is}.run();
}

}  // namespace haof::ctl
