// tools/soak runs this at length.

#include <fcntl.h>

#include "process/haofd/clients.hpp"
#include "process/haofd/reference_tasks.hpp"
#include "process/haofd/reference_timer.hpp"
#include "process/process_tree.hpp"

namespace haof::test {
namespace {

using namespace std::chrono_literals;

const Words comparing_modes{"vote", "triplicate"};
/// Every budget has this much to spare, so a shorter stall excuses nothing.
constexpr Seconds excusing_stall{0.01};

/// The references reserve half of two cores, and leave room for a guest.
std::string steady_tasks(const std::vector<ReferenceTask>& references, int port) {
    std::string text = fmt::format("{}min_mhz = 2035\n[metrics]\nport = {}\n", two_cores, port);
    for (const std::string& mode : comparing_modes) {
        for (const ReferenceTask& reference : references) {
            text += reference.task(mode,
                                   6 * static_cast<double>(references.size()) * reference.wcet_ms);
        }
    }
    return text;
}

std::string guest_task(long round) {
    return script_task("guest", fmt::format("echo {}", round), harmless_user(),
                       "period = '400ms'\nwcet = '40ms'");
}

/// What the daemon holds, by name.
using Holdings = std::map<std::string, long>;

long private_kilobytes(pid_t process) {
    const std::string status = contents_of(fmt::format("/proc/{}/status", process));
    return contains(status, "RssAnon:") ? number_after(status, "RssAnon:") : 0;
}

Holdings holdings_of(pid_t daemon) {
    const std::filesystem::directory_iterator descriptors{fmt::format("/proc/{}/fd", daemon)};
    const std::vector<ProcessStatus> tree = process_tree_of(daemon);
    Holdings holdings{{"descriptors", std::distance(descriptors, {})},
                      {"threads", std::ssize(threads_of(daemon))},
                      {"processes", std::ssize(tree)},
                      {"kB in the daemon", private_kilobytes(daemon)}};
    for (const ProcessStatus& member : std::span{tree}.subspan(1)) {
        const pid_t process = member.pid;
        const bool worker = contents_of(fmt::format("/proc/{}/comm", process)) == "haof-worker\n";
        holdings[worker ? "kB in the workers" : "kB in the tasks"] += private_kilobytes(process);
    }
    return holdings;
}

long median_of(std::span<const Holdings> samples, const std::string& name) {
    std::vector<long> values;
    for (const Holdings& sample : samples) {
        values.push_back(sample.contains(name) ? sample.at(name) : 0);
    }
    std::ranges::sort(values);
    return values[values.size() / 2];
}

// The first quarter is left out, as caches fill in it. Jobs in flight hold a few of everything.
void check_no_growth(std::span<const Holdings> samples) {
    const std::size_t quarter = samples.size() / 4;
    REQUIRE(quarter > 0);
    for (const auto& holding : samples.back()) {
        const std::string& name = holding.first;
        const long early = median_of(samples.subspan(quarter, quarter), name);
        const long late = median_of(samples.last(quarter), name);
        fmt::print("{}: {} in the second quarter, {} in the last\n", name, early, late);
        if (!name.starts_with("kB")) {
            CHECK_MESSAGE(late <= early + 8, name);
        } else if (!sanitized) {  // which holds on to what is freed
            CHECK_MESSAGE(late <= early + early / 10 + 1024, name);
        }
    }
}

void burn_cpu(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
    }
}

void churn_disk(const std::stop_token& stop, const std::filesystem::path& file) {
    const std::string block(4 << 20, 'x');
    while (!stop.stop_requested()) {
        const Descriptor out{::open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600)};
        std::ignore = ::write(out.get(), block.data(), block.size());
        ::fsync(out.get());
        std::this_thread::sleep_for(200ms);
    }
}

/// Reloads and queries as an operator would, but without rest.
class Operator {
public:
    Operator(const DaemonFixture& fixture, std::string steady, int port)
        : site_(fixture), steady_(std::move(steady)), port_(port) {}

    /// The guest comes, changes, outlasts a bad file and goes.
    void reload(long round) {
        for (const std::string& more : {guest_task(2 * round), guest_task(2 * round + 1),
                                        std::string{"[[task"}, std::string{}}) {
            site_.configure(steady_ + more);
            run({"reload"}, more == "[[task" ? 2 : 0);
            ++reloads;
            std::this_thread::sleep_for(500ms);
        }
    }

    void query() {
        for (const Words& words : std::vector<Words>{{"status"},
                                                     {"tasks"},
                                                     {"jobs"},
                                                     {"events"},
                                                     {"history"},
                                                     {"metrics"},
                                                     {"explain"},
                                                     {"report", "--output", site_ / "report.html"},
                                                     {"backup", site_ / "backup.db"}}) {
            run(words, 0);
            ++queries;
        }
        remove(site_ / "backup.db");
        CHECK(contains(http_get(port_, "/metrics"), "haof_jobs_total"));
        ++queries;
    }

    long reloads = 0;
    long queries = 0;

private:
    void run(Words words, int status) const {
        words.insert(words.end(), {"--state-dir", site_ / "state"});
        const ProgramResult finished = haofctl(words);
        CHECK_MESSAGE(finished.status == status, words[0], ": ", finished.err);
    }

    const DaemonFixture& site_;
    std::string steady_;
    int port_;
};

Seconds stalled_during(const json& job, const std::vector<ReferenceTimer::Stall>& stalls) {
    const Seconds end{job["time_s"].get<double>()};
    const Seconds release = end - Seconds{job["deadline_s"].get<double>()};
    Seconds total{};
    for (const auto& stall : stalls) {
        total += stall.end > release && stall.end - stall.length < end ? stall.length : Seconds{};
    }
    return total;
}

/// Lists each job that ended so, and counts those that no stall of the machine explains.
long own_losses(const DaemonFixture& fixture, const std::string& outcome,
                const std::vector<ReferenceTimer::Stall>& stalls) {
    long own = 0;
    long all = 0;
    for (const json& job : json(fixture.ask({"jobs", "--kind", outcome})["rows"])) {
        // The guest has no redundancy, so a flipped bit may well fail it.
        if (outcome == "failed" && job["task"] == "guest") {
            continue;
        }
        const Seconds stalled = stalled_during(job, stalls);
        fmt::print("  job {} of {} {}; the reference timer lost {:.0f} ms meanwhile; {}\n",
                   job["job"].dump(), job["task"].dump(), outcome, 1000 * stalled.count(),
                   job["faults"].dump());
        own += stalled < excusing_stall ? 1 : 0;
        ++all;
    }
    fmt::print("{}: {} while the machine stalled, {} otherwise\n", outcome, all - own, own);
    return own;
}

void check_accounts(const DaemonFixture& fixture, Score& score) {
    for (const json& task : json(fixture.ask({"tasks"})["tasks"])) {
        long ended = 0;
        for (const char* outcome : {"ok", "recovered", "failed", "missed"}) {
            ended += task[outcome].get<long>();
        }
        CHECK_MESSAGE(task["released"] == ended, task.dump());
    }
    for (const std::string& mode : comparing_modes) {
        auto& of = score[mode];
        fmt::print("{}: {} jobs, {} recovered, {} published, {} wrong\n", mode, of["released"],
                   of["recovered"], of["published"], of["wrong"]);
        CHECK(of["recovered"] > 0);
        CHECK(of["published"] == of["ok"] + of["recovered"]);
        CHECK(of["wrong"] == 0);
    }
}

}  // namespace

TEST_CASE("a soak under faults, reloads, queries and load loses nothing and does not grow") {
    if (!has_real_time()) {
        return;
    }
    const std::chrono::seconds length{from_environment("HAOF_SOAK_SECONDS", 60)};
    const std::vector<ReferenceTask> references = measure_reference_tasks();
    const int port = free_port();
    const std::string steady = steady_tasks(references, port);
    const DaemonFixture fixture{steady};
    Operator person{fixture, steady, port};
    Score score;
    std::vector<Holdings> holdings;
    ReferenceTimer timer;
    RunningProgram daemon{
        fixture.haofd(fmt::format("{}s", length.count() + 120), {"--inject", "0.5"})};
    {
        const std::jthread watcher{[&](const std::stop_token& stop) {
            watch_results(
                fixture, references, [&] { return !stop.stop_requested(); }, score);
        }};
        const std::jthread cpu_load{burn_cpu};
        const std::jthread disk_load{churn_disk, fixture / "ballast"};
        REQUIRE(
            eventually([&] { return contains(http_get(port, "/metrics"), "haof_jobs_total"); }));
        for (const Instant end = monotonic_now() + length; monotonic_now() < end;) {
            person.reload(std::ssize(holdings));
            person.query();
            holdings.push_back(holdings_of(daemon.pid()));
        }
        stop(daemon);
    }
    const std::vector<ReferenceTimer::Stall> stalls = timer.finish();
    add_counts(fixture, daemon, score);
    fmt::print("{} s: {} flipped bits, {} reloads, {} queries\n", length.count(),
               score["all"]["flips"], person.reloads, person.queries);
    fmt::print(
        "the reference timer was over 1 ms late {} times, by at most {:.0f} ms\n", stalls.size(),
        stalls.empty()
            ? 0
            : 1000 * std::ranges::max(stalls, {}, &ReferenceTimer::Stall::length).length.count());
    check_accounts(fixture, score);
    CHECK(own_losses(fixture, "missed", stalls) == 0);
    CHECK(own_losses(fixture, "failed", stalls) == 0);
    check_no_growth(holdings);
    CHECK(fixture.ask({"history", "runs"})["rows"].size() == 1);
}

}  // namespace haof::test
