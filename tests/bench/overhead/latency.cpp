// Measures the time from a job's release to its first instruction, as the task sees it on an idle
// core. It compares haofd with cyclictest, rt-app and a bare posix_spawn.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "bench/overhead/overhead.hpp"
#include "posix/scheduling.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::bench {
namespace {

using namespace std::chrono_literals;
using test::contents_of;
using test::run_program;
using test::TemporaryFolder;
using Delays = std::vector<Nanos>;
using Row = std::vector<std::int64_t>;

constexpr std::chrono::microseconds period = 5ms;
constexpr std::chrono::seconds turn = 1s;
constexpr int rounds = 10;
/// These first jobs are not counted, since the program under test is still starting up.
constexpr std::ptrdiff_t first_jobs = 5;

/// These two choose the CPUs as `haofd --emulate` does.
std::string housekeeping_cpu() {
    return std::to_string(allowed_cpus()[0]);
}
std::string worker_cpu() {
    return std::to_string(allowed_cpus()[1]);
}

/// Returns the lines that consist of exactly `columns` integers.
std::vector<Row> rows_in(const std::string& text, std::size_t columns) {
    std::vector<Row> rows;
    for (const std::string_view line : words_of(text, "\n")) {
        const auto words = words_of(line, " :\t");
        Row row;
        for (const std::string_view word : words) {
            if (const auto number = integer_in(word)) {
                row.push_back(*number);
            }
        }
        if (words.size() == columns && row.size() == columns) {
            rows.push_back(row);
        }
    }
    if (rows.empty()) {
        throw std::runtime_error{"a contender recorded no times"};
    }
    return rows;
}

Delays cyclictest(const TemporaryFolder& /*folder*/) {
    const std::string out = output_of(run_program(
        {"cyclictest", "--default-system", "--mlockall", "--priority=80", "--nsecs", "--verbose",
         "--threads=1", "--affinity=" + worker_cpu(), "--mainaffinity=" + housekeeping_cpu(),
         fmt::format("--interval={}", period.count()), fmt::format("--loops={}", turn / period)}));
    Delays delays;
    for (const Row& row : rows_in(out, 3)) {
        delays.emplace_back(row[2]);
    }
    return delays;
}

Delays rt_app(const TemporaryFolder& folder) {
    const std::string description = fmt::format(
        R"({{"global": {{"duration": {}, "calibration": 100, "logdir": "{}", "log_size": 1}},
             "tasks": {{"probe": {{"policy": "SCHED_FIFO", "priority": 80, "cpus": [{}], "run": 1,
                 "timer": {{"ref": "unique", "period": {}, "mode": "absolute"}}}}}}}})",
        turn.count(), folder.path().string(), worker_cpu(), period.count());
    output_of(run_program({"rt-app", folder.write("tasks.json", description)}));
    Delays delays;
    for (const Row& row : rows_in(contents_of(folder / "rt-app-probe-0.log"), 11)) {
        delays.emplace_back(std::chrono::microseconds{row.back()});  // wu_lat
    }
    return delays;
}

std::string stopwatch_task(const std::string& kind, std::chrono::microseconds every) {
    return fmt::format(
        "[[task]]\nname = '{0}'\ncommand = ['{1}', '{0}', '{0}.log']\nresident = {2}\n"
        "period = '{3}us'\nwcet = '1500us'\n",
        kind, STOPWATCH, kind == "resident", every.count());
}

void run_haofd(const TemporaryFolder& folder, const std::string& tasks) {
    output_of(run_program(haofd_in(folder, one_core + tasks, fmt::format("{}s", turn.count()))));
}

// All first jobs are released together, so one job of a command tells when that was.
Delays resident_with(const TemporaryFolder& folder, const std::string& keys) {
    run_haofd(folder,
              stopwatch_task("resident", period) + keys + stopwatch_task("command", 10 * turn));
    const Nanos start{rows_in(contents_of(folder / "command.log"), 2)[0][0]};
    Delays delays;
    for (const Row& row : rows_in(contents_of(folder / "resident.log"), 2)) {
        delays.push_back(Nanos{row[1]} - (start + row[0] * period));
    }
    return delays;
}

Delays resident_task(const TemporaryFolder& folder) {
    return resident_with(folder, "");
}

// Its input is read at the release, so it cannot be armed.
Delays resident_with_input(const TemporaryFolder& folder) {
    return resident_with(folder, "input = 'haof.toml'\n");
}

Delays delays_of_commands(const TemporaryFolder& folder) {
    Delays delays;
    for (const Row& row : rows_in(contents_of(folder / "command.log"), 2)) {
        delays.emplace_back(row[1] - row[0]);
    }
    return delays;
}

Delays command_task(const TemporaryFolder& folder) {
    run_haofd(folder, stopwatch_task("command", period));
    return delays_of_commands(folder);
}

Delays bare_spawn(const TemporaryFolder& folder) {
    output_of(run_program({"taskset", "-c", worker_cpu(), "chrt", "-f", "80", STOPWATCH, "spawner",
                           folder / "command.log", std::to_string(Nanos{period}.count()),
                           std::to_string(turn / period)}));
    return delays_of_commands(folder);
}

struct Subject {
    std::string_view name;
    Delays (*run)(const TemporaryFolder&);
    Delays delays;

    void take_turn() {
        const Delays more = run(TemporaryFolder{});
        delays.insert(delays.end(), more.begin() + std::min(first_jobs, std::ssize(more)),
                      more.end());
        std::ranges::sort(delays);
    }

    [[nodiscard]] double micros_at(std::size_t percentile) const {
        return Seconds{delays.at((delays.size() - 1) * percentile / 100)}.count() * 1e6;
    }

    [[nodiscard]] double over(const Subject& peer, std::size_t percentile) const {
        return micros_at(percentile) / peer.micros_at(percentile);
    }
};

}  // namespace

void start_latency(Targets& targets) {
    std::array subjects{
        Subject{"cyclictest", cyclictest},         Subject{"rt-app", rt_app},
        Subject{"haofd, resident", resident_task}, Subject{"  with an input", resident_with_input},
        Subject{"posix_spawn", bare_spawn},        Subject{"haofd, command", command_task}};
    // They take turns, so that a busy spell of the machine slows them alike.
    for (int round = 0; round < rounds; ++round) {
        std::ranges::for_each(subjects, &Subject::take_turn);
    }
    const auto& [floor, peer, resident, unarmed, spawn, command] = subjects;
    fmt::print("{:<16} {:>6} {:>8} {:>10} {:>8} {:>8}   over cyclictest\n", "", "jobs", "least us",
               "median us", "p90 us", "p99 us");
    for (const Subject& one : subjects) {
        fmt::print("{:<16} {:>6} {:>8.1f} {:>10.1f} {:>8.1f} {:>8.1f}   {:.2f}, p99 {:.2f}\n",
                   one.name, one.delays.size(), one.micros_at(0), one.micros_at(50),
                   one.micros_at(90), one.micros_at(99), one.over(floor, 50), one.over(floor, 99));
    }
    fmt::print("resident over rt-app: {:.2f}, p99 {:.2f}\n", resident.over(peer, 50),
               resident.over(peer, 99));
    targets.at_most("resident over cyclictest, median", resident.over(floor, 50), 1.5);
    targets.at_most("resident over cyclictest, p99", resident.over(floor, 99), 2);
    targets.at_most("command over posix_spawn, median", command.over(spawn, 50), 1);
}

}  // namespace haof::bench
