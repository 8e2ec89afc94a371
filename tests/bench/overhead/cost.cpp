// Measures the processor time and the memory that the daemon and its workers take, without the
// tasks' own.

#include <fmt/core.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "bench/overhead/overhead.hpp"
#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"
#include "process/process_tree.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;
using test::contents_of;

struct Cost {
    Seconds cpu{};
    double resident_mb = 0;
    double proportional_mb = 0;  ///< shared pages are divided among those that map them
};

struct Observation {
    Cost daemon;
    Cost workers;
    Seconds starting{};     ///< the daemon's CPU time before the span
    Seconds dispatching{};  ///< the dispatch thread's part of its time in the span
    Seconds span{};
    double jobs = 0;  ///< the jobs that gave a result
    double lost = 0;
};

double megabytes(pid_t process, std::string_view field) {
    const std::string text = contents_of(fmt::format("/proc/{}/smaps_rollup", process));
    const auto words = words_of(std::string_view{text}.substr(text.find(field)));
    return static_cast<double>(integer_in(words.at(1)).value()) * 1024 / 1e6;
}

std::vector<pid_t> workers_of(pid_t daemon) {
    const std::string list = contents_of(fmt::format("/proc/{0}/task/{0}/children", daemon));
    std::vector<pid_t> workers;
    for (const std::string_view word : words_of(list)) {
        workers.push_back(static_cast<pid_t>(integer_in(word).value()));
    }
    return workers;
}

/// Returns the dispatch thread's folder in /proc.
std::optional<std::string> dispatch_thread_of(pid_t daemon) {
    for (const pid_t thread : threads_of(daemon)) {
        const std::string folder = fmt::format("/proc/{}/task/{}", daemon, thread);
        if (contents_of(folder + "/comm") == "haof-dispatch\n") {
            return folder;
        }
    }
    return std::nullopt;
}

/// Call this with the sign -1 at the start of a span, and with 1 at its end.
void add_totals(Observation& seen, pid_t daemon, const std::filesystem::path& state, double sign) {
    const auto answer = nlohmann::json::parse(
        output_of(test::run_program({HAOFCTL, "tasks", "--json", "--state-dir", state})));
    for (const nlohmann::json& task : answer.at("tasks")) {
        const auto count = [&](const char* key) { return sign * task.at(key).get<double>(); };
        seen.jobs += count("ok") + count("recovered");
        seen.lost += count("failed") + count("missed");
    }
    seen.span += sign * Seconds{monotonic_now().time_since_epoch()};
    seen.daemon.cpu += sign * Seconds{own_cpu_time(daemon)};
    const std::string times = contents_of(dispatch_thread_of(daemon).value() + "/schedstat");
    seen.dispatching += sign * Seconds{Nanos{times.empty() ? 0 : std::stoll(times)}};
    for (const pid_t worker : workers_of(daemon)) {
        seen.workers.cpu += sign * Seconds{own_cpu_time(worker)};
    }
}

void add_memory(Cost& cost, pid_t process) {
    cost.resident_mb += megabytes(process, "Rss:");
    cost.proportional_mb += megabytes(process, "Pss:");
}

Observation observe(const std::string& configuration, Nanos span) {
    const test::TemporaryFolder folder;
    test::RunningProgram daemon{haofd_in(folder, configuration, "2min")};
    const auto dispatching = [&] { return dispatch_thread_of(daemon.pid()).has_value(); };
    if (!test::eventually([&] { return dispatching() || !daemon.running(); }) || !dispatching()) {
        throw std::runtime_error{"haofd did not start: " + daemon.err()};
    }
    std::this_thread::sleep_for(1500ms);
    Observation seen{.starting = own_cpu_time(daemon.pid())};
    add_totals(seen, daemon.pid(), folder / "state", -1);
    std::this_thread::sleep_for(span);
    add_totals(seen, daemon.pid(), folder / "state", 1);
    add_memory(seen.daemon, daemon.pid());
    for (const pid_t worker : workers_of(daemon.pid())) {
        add_memory(seen.workers, worker);
    }
    daemon.signal(SIGTERM);
    output_of(daemon.wait());
    return seen;
}

/// Makes a configuration with 500 jobs a second, however many tasks share them.
std::string empty_tasks(int count) {
    std::string text = one_core;
    for (int task = 0; task < count; ++task) {
        text += fmt::format(
            "[[task]]\nname = 't{}'\ncommand = ['{}', 'resident', '/dev/null']\nresident = true\n"
            "period = '{}ms'\nwcet = '200us'\n",
            task, STOPWATCH, 2 * count);
    }
    return text;
}

}  // namespace

void footprint(Targets& targets) {
    const Observation seen = observe(contents_of(HAOF_SOURCE_DIR "/examples/table2.toml"), 1min);
    fmt::print("the paper's ten tasks: {} jobs, and {} lost\n", seen.jobs, seen.lost);
    for (const auto& [name, cost] : {std::pair{"haofd", seen.daemon}, {"workers", seen.workers}}) {
        fmt::print("{:<8} {:.3f}% of a core, RSS {:.1f} MB, PSS {:.1f} MB\n", name,
                   100 * cost.cpu / seen.span, cost.resident_mb, cost.proportional_mb);
    }
    fmt::print("haofd's dispatch thread took {:.3f}%, and its start {:.0f} ms\n",
               100 * seen.dispatching / seen.span, seen.starting.count() * 1e3);
    targets.at_most("haofd, % of a core", 100 * seen.daemon.cpu / seen.span, 0.5);
    targets.at_most("haofd, RSS in MB", seen.daemon.resident_mb, 20);
}

void cost_per_job(Targets& targets) {
    fmt::print("tasks   jobs  lost  haofd us/job  workers us/job  PSS of both, MB\n");
    std::vector<Seconds> costs;
    for (const int count : {10, 100, 1000}) {
        const Observation seen = observe(empty_tasks(count), 10s);
        fmt::print("{:>5} {:>6} {:>5} {:>13.1f} {:>15.1f} {:>16.1f}\n", count, seen.jobs, seen.lost,
                   seen.daemon.cpu.count() * 1e6 / seen.jobs,
                   seen.workers.cpu.count() * 1e6 / seen.jobs,
                   seen.daemon.proportional_mb + seen.workers.proportional_mb);
        costs.push_back((seen.daemon.cpu + seen.workers.cpu) / seen.jobs);
    }
    targets.at_most("cost per job, 100 tasks over 10", costs[1] / costs[0], 2);
    targets.at_most("cost per job, 1,000 tasks over 10", costs[2] / costs[0], 2);
}

}  // namespace haof::bench
