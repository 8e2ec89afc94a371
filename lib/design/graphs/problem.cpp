#include "design/graphs/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "design/graphs/hyper_period.hpp"
#include "design/graphs/longest_paths.hpp"
#include "design/graphs/platform.hpp"

namespace haof::design {
namespace {

/// A deadline beyond this many hyper-periods is shortened to that many, which is safe.
constexpr std::int64_t max_deadline_hyper_periods = 32;

std::vector<Processor> processors_of(const Application& application) {
    if (processor_count(application.platform) > max_processors) {
        throw InputError{fmt::format("{} needs more than {} processors; choose with --processors",
                                     printable(application.file), max_processors)};
    }
    std::vector<Processor> processors;
    for (KindIndex k = 0; k < application.kinds.size(); ++k) {
        const ProcessorKind& kind = application.kinds[k];
        const std::size_t count = application.platform[k];
        for (std::size_t unit = 0; unit < count; ++unit) {
            processors.push_back({kind.units   ? kind.units->at(unit)
                                  : count == 1 ? kind.name
                                               : fmt::format("{}.{}", kind.name, unit),
                                  k});
        }
    }
    return processors;
}

/// Adds the task's row of costs, and returns the processors that can run it.
ProcessorSet add_costs(Problem& problem, const GraphTask& task, bool has_inputs) {
    const Application& application = problem.application;
    const bool votes = problem.rules.scheme == Scheme::voting && has_inputs;
    ProcessorSet eligible = 0;
    for (ProcessorIndex p = 0; p < problem.processor_count(); ++p) {
        const KindIndex kind = problem.processors[p].kind;
        eligible |= task.wcet[kind] ? processor_bit(p) : 0;
        const Nanos wcet = task.wcet[kind].value_or(Nanos{});
        for (const Detector& detector : problem.detectors) {
            const Nanos checks = std::chrono::round<Nanos>(
                std::min<Seconds>(Seconds{wcet} * detector.overhead, 20 * longest_time));
            const Nanos exposed = wcet + checks + (votes ? application.voter_time : Nanos{});
            const double faults = application.kinds[kind].fault_rate_per_s * task.vulnerability *
                                  Seconds{exposed}.count();
            problem.costs.push_back({exposed + application.recovery_time, -std::expm1(-faults)});
        }
    }
    if (eligible == 0) {
        refuse_line(
            application.file, task.line,
            fmt::format("no processor of {} can run task {}",
                        format_platform(application, application.platform), in_quotes(task.name)),
            "add one that can with --processors");
    }
    return eligible;
}

Nanos fastest_run(const Problem& problem, const Job& job) {
    Nanos fastest = Nanos::max();
    const std::size_t detectors = problem.detectors.size();
    for (ProcessorIndex p = 0; p < problem.processor_count(); ++p) {
        for (std::size_t d = 0; includes(job.eligible, p) && d < detectors; ++d) {
            const std::size_t row = job.task * problem.processors.size() + p;
            fastest = std::min(fastest, problem.costs[row * detectors + d].time);
        }
    }
    return fastest;
}

/// Adds every instance of the graph. A task without a deadline has the graph's: its period, or
/// its latest deadline where that is later.
void add_graph(Problem& problem, std::size_t g, const HyperPeriod& hyper) {
    const Graph& graph = problem.application.graphs[g];
    std::vector<bool> has_inputs(graph.tasks.size());
    for (const Arc& arc : graph.arcs) {
        has_inputs[arc.to] = true;
    }
    Nanos allowed = hyper.length / hyper.instances[g];
    std::vector<Job> pattern;
    for (std::size_t t = 0; t < graph.tasks.size(); ++t) {
        allowed = std::max(allowed, graph.tasks[t].deadline.value_or(allowed));
        pattern.push_back({.key = {g, t},
                           .task = problem.separated_tasks.size(),
                           .eligible = add_costs(problem, graph.tasks[t], has_inputs[t])});
        problem.separated_tasks.emplace_back();
    }
    for (std::int64_t instance = 0; instance < hyper.instances[g]; ++instance) {
        const JobIndex first = problem.job_count();
        for (Job job : pattern) {
            job.instance = instance;
            job.release = hyper.release(g, instance);
            job.deadline =
                job.release + std::min(graph.tasks[job.key.task].deadline.value_or(allowed),
                                       max_deadline_hyper_periods * hyper.length);
            problem.jobs.push_back(std::move(job));
        }
        for (const Arc& arc : graph.arcs) {
            problem.transfers.push_back({static_cast<JobIndex>(first + arc.from),
                                         static_cast<JobIndex>(first + arc.to), arc.bus_time});
        }
    }
}

/// Throws InputError if times could overflow with every replica and message end to end.
void require_no_overflow(const Problem& problem) {
    Seconds all{};
    const std::size_t row = problem.processors.size() * problem.detectors.size();
    for (const Job& job : problem.jobs) {
        all += std::ranges::max(std::span{problem.costs}.subspan(job.task * row, row), {},
                                &RunCost::time)
                   .time;
    }
    for (const Transfer& transfer : problem.transfers) {
        all += transfer.bus_time;
    }
    // A slot of shared slack is as long as the longest job that it serves.
    if (all * static_cast<double>(replica_limit + 1) > 40 * longest_time) {
        throw InputError{fmt::format(
            "{}: the jobs add up to {}, which is too long to schedule; if the file's times are "
            "not seconds, give --time-unit",
            printable(problem.application.file), readable(all))};
    }
}

/// Propagates deadlines back along the arcs, and returns each job's longest path to the end.
std::vector<Nanos> critical_paths(Problem& problem) {
    Graph reversed{.tasks = std::vector<GraphTask>(problem.jobs.size())};
    for (const Transfer& transfer : problem.transfers) {
        reversed.arcs.push_back({transfer.to, transfer.from});
    }
    const auto visit = [&](std::size_t j, const std::vector<std::size_t>& successors) {
        Job& job = problem.jobs[j];
        for (const std::size_t successor : successors) {
            job.deadline = std::min(job.deadline, problem.jobs[successor].deadline);
        }
        return fastest_run(problem, job);
    };
    return longest_paths<Nanos>(reversed, problem.application.file, visit);
}

void sort_by_priority(Problem& problem) {
    const std::vector<Nanos> paths = critical_paths(problem);
    std::vector<JobIndex> order = indices_below<JobIndex>(problem.jobs.size());
    std::ranges::sort(order, {}, [&](JobIndex j) {
        return std::tuple{problem.jobs[j].deadline, -paths[j], j};
    });
    std::vector<JobIndex> position(order.size());
    std::vector<Job> sorted;
    for (const JobIndex j : order) {
        position[j] = static_cast<JobIndex>(sorted.size());
        sorted.push_back(std::move(problem.jobs[j]));
    }
    problem.jobs = std::move(sorted);
    for (TransferIndex t = 0; t < problem.transfers.size(); ++t) {
        Transfer& transfer = problem.transfers[t];
        transfer = {position[transfer.from], position[transfer.to], transfer.bus_time};
        problem.jobs[transfer.from].outputs.push_back(t);
        problem.jobs[transfer.to].inputs.push_back(t);
    }
    // The most urgent message takes the bus first.
    for (Job& job : problem.jobs) {
        std::ranges::sort(job.outputs, {}, [&](TransferIndex t) {
            return std::pair{problem.transfers[t].to, t};
        });
    }
}

void add_separations(Problem& problem) {
    std::vector<std::size_t> first_task{0};
    for (const Graph& graph : problem.application.graphs) {
        first_task.push_back(first_task.back() + graph.tasks.size());
    }
    const auto task_of = [&](TaskKey key) { return first_task[key.graph] + key.task; };
    for (const std::vector<TaskKey>& group : problem.application.separations) {
        for (const TaskKey one : group) {
            for (const TaskKey other : group) {
                if (one != other) {
                    problem.separated_tasks[task_of(one)].push_back(task_of(other));
                }
            }
        }
    }
}

std::optional<std::string> too_few_processors(const Problem& problem) {
    const Application& application = problem.application;
    const std::size_t each = problem.rules.survival == Survival::none ? 1 : 2;
    for (const Job& job : problem.jobs) {
        if (std::cmp_less(std::popcount(job.eligible), each)) {
            return fmt::format(
                "{}:{}: only one processor can run task {}, so its loss cannot be "
                "survived; add another with --processors",
                application.file, application.task(job.key).line,
                in_quotes(name_of(application, job.key)));
        }
    }
    for (const std::vector<TaskKey>& group : application.separations) {
        if (group.size() * each > problem.processors.size()) {
            return fmt::format(
                "keeping {} apart from {} takes {} processors, but there are {}; "
                "add some with --processors",
                in_quotes(name_of(application, group[0])), counted(group.size() - 1, "other task"),
                group.size() * each, problem.processors.size());
        }
    }
    return std::nullopt;
}

}  // namespace

Problem unroll(const Application& application, const Rules& rules) {
    const HyperPeriod hyper = hyper_period_of(application);
    Problem problem{application, rules, hyper.length, hyper.length, processors_of(application)};
    problem.detectors = rules.scheme == Scheme::voting ? application.detectors
                                                       : std::vector<Detector>{{"perfect", 1, 0}};
    for (std::size_t g = 0; g < application.graphs.size(); ++g) {
        add_graph(problem, g, hyper);
    }
    require_no_overflow(problem);
    sort_by_priority(problem);
    add_separations(problem);
    problem.horizon = std::max(problem.horizon, problem.jobs.back().deadline);
    return problem;
}

std::string job_name(const Problem& problem, JobIndex job) {
    const Job& named = problem.jobs[job];
    const bool repeats =
        problem.application.graphs[named.key.graph].period * 1.5 < problem.hyper_period;
    return name_of(problem.application, named.key) +
           (repeats ? fmt::format("#{}", named.instance) : "");
}

std::optional<std::string> obvious_infeasibility(const Problem& problem) {
    if (std::optional<std::string> reason = too_few_processors(problem)) {
        return reason;
    }
    const Application& application = problem.application;
    std::vector<Nanos> finish;
    Seconds work{};
    for (const Job& job : problem.jobs) {
        Nanos start = job.release;
        for (const TransferIndex input : job.inputs) {
            start = std::max(start, finish[problem.transfers[input].from]);
        }
        work += fastest_run(problem, job);
        finish.push_back(start + fastest_run(problem, job));
        const GraphTask& task = application.task(job.key);
        const bool is_own = job.outputs.empty() || task.deadline == job.deadline - job.release;
        if (is_own && finish.back() > job.deadline) {
            return fmt::format(
                "{}:{}: task {} is due after {}, but even the fastest processors need {}; allow "
                "more time, or choose faster ones with --processors",
                application.file, task.deadline ? task.deadline_line : task.line,
                in_quotes(name_of(application, job.key)), readable(job.deadline - job.release),
                readable(finish.back() - job.release));
        }
    }
    const double load = work / problem.hyper_period;
    if (load > static_cast<double>(problem.processors.size())) {
        return fmt::format(
            "the tasks need {:.3g} processors at the least, but there are {}; add "
            "some with --processors",
            load, problem.processors.size());
    }
    return std::nullopt;
}

}  // namespace haof::design
