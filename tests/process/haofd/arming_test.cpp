#include <thread>

#include "executor/worker_pool.hpp"
#include "posix/clock.hpp"
#include "posix/scheduling.hpp"
#include "process/haofd/daemon_fixture.hpp"
#include "process/process_tree.hpp"
#include "worker/release_barrier.hpp"

namespace haof::test {
namespace {

using namespace std::chrono_literals;

std::string serving(std::string_view work) {
    return fmt::format("echo ready; while read -r _ job _; do {}; echo done 0 0; done", work);
}

/// A real worker, to which the test is the daemon. Its task notes each job.
class LoneWorker {
public:
    explicit LoneWorker(bool resident, const std::filesystem::path& directory = {}) {
        const std::string note =
            fmt::format("echo ${{job:-$HAOF_JOB}} >>{}", (folder_ / "log").string());
        Program program{.command = {"sh", "-c", resident ? serving(note) : note}};
        program.resident = resident;
        program.directory = directory;
        worker_ = start_worker({"task", 0, program}, {}, HAOFD);
        REQUIRE(pin(worker_.pid, cpu) == 0);
        REQUIRE(hear().kind == WorkerReport::Kind::ready);
    }

    StartToken arm(std::uint64_t job, Instant release) {
        const WorkerCommand order{.job = job,
                                  .host_cpu = cpu,
                                  .release = release,
                                  .budget = 10s,
                                  .token = tokens.issue(0)};
        REQUIRE(send_message(worker_.socket, order, tokens.file().get()));
        return *order.token;
    }

    WorkerReport hear() {
        WorkerReport report;
        Descriptor result;
        REQUIRE(worker_.socket.wait_for(POLLIN, monotonic_now() + default_timeout));
        REQUIRE(receive_message(worker_.socket, report, result) == ReceiveStatus::message);
        return report;
    }

    [[nodiscard]] Words jobs_run() const { return lines_of(contents_of(folder_ / "log")); }

    StartTokens tokens{1};
    Cpu cpu = allowed_cpus().front();

private:
    TemporaryFolder folder_;
    WorkerHandle worker_;
};

}  // namespace

TEST_CASE("an armed run waits for its release, and one that is taken back never starts") {
    for (const bool resident : {false, true}) {
        CAPTURE(resident);
        LoneWorker worker{resident};
        const Instant release = monotonic_now() + 300ms;
        const StartToken first = worker.arm(0, release);
        std::this_thread::sleep_for(100ms);
        const bool ran = !worker.jobs_run().empty();
        const bool taken_back = worker.tokens.take(first);
        CHECK(((taken_back && !ran) || monotonic_now() >= release));
        if (!taken_back) {
            continue;  // The machine stood still.
        }
        const StartToken second = worker.arm(1, release + 50ms);
        const WorkerReport report = worker.hear();
        CHECK(monotonic_now() >= release + 50ms);
        CHECK(report.job == 1);
        CHECK(report.result.fault == Fault::none);
        CHECK_FALSE(worker.tokens.take(second));
        CHECK(worker.jobs_run() == Words{"1"});
    }
}

TEST_CASE("a run that is taken back at its very release either runs or is taken, never both") {
    for (const bool resident : {false, true}) {
        CAPTURE(resident);
        LoneWorker worker{resident};
        Words expected;
        for (int job = 0; job < 100; ++job) {
            const Instant release = monotonic_now() + 1ms;
            const StartToken token = worker.arm(job, release);
            std::this_thread::sleep_until(release + (job - 50) * 4us);
            if (!worker.tokens.take(token)) {
                REQUIRE(worker.hear().job == job);
                expected.push_back(std::to_string(job));
            }
        }
        worker.arm(100, monotonic_now());
        CHECK(worker.hear().job == 100);
        expected.emplace_back("100");
        CHECK(worker.jobs_run() == expected);
    }
}

TEST_CASE("an armed run does not start on another cpu than its own") {
    for (const bool resident : {false, true}) {
        CAPTURE(resident);
        LoneWorker worker{resident};
        ++worker.cpu;  // As if the kernel had moved the worker off it.
        worker.arm(0, monotonic_now() + 5ms);
        CHECK(worker.hear().result.fault == Fault::not_started);
        CHECK(worker.jobs_run().empty());
    }
}

TEST_CASE("an armed run that cannot be made ready fails at its release, and says why") {
    LoneWorker worker{false, "/no/such/folder"};
    const Instant release = monotonic_now() + 100ms;
    worker.arm(0, release);
    const WorkerReport report = worker.hear();
    CHECK(monotonic_now() >= release);
    CHECK(contains(report.detail.text(), "entering the directory"));
}

TEST_CASE("the daemon arms runs, and a resident's children are real-time only during one") {
    if (!has_real_time()) {
        return;
    }
    const std::string policy_of_child = "chrt -p $! | grep -o 'SCHED_.*'";
    const DaemonFixture fixture{
        one_core +
        script_task("a",
                    "sleep 60 & echo $PPID $! >pids; " + serving(policy_of_child + " >>policies"),
                    "resident = true", "period = '200ms'\nwcet = '100ms'")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("policies", 4));
    pid_t worker = 0;
    pid_t child = 0;
    std::istringstream{contents_of(fixture / "pids")} >> worker >> child;
    CHECK(eventually([&] {
        return contains(contents_of(fmt::format("/proc/{}/maps", worker)), "haof-start-tokens");
    }));
    CHECK_FALSE(contains(contents_of(fmt::format("/proc/{}/maps", child)), "haof-start-tokens"));
    CHECK(eventually([&] { return ::sched_getscheduler(child) == SCHED_OTHER; }));
    stop(daemon);
    const Words policies = fixture.lines("policies");
    CHECK(policies == Words(policies.size(), "SCHED_FIFO"));
}

TEST_CASE("through reloads and a stop, every job that is released runs once and no other") {
    if (!has_real_time()) {
        return;
    }
    const std::string timing = "period = '50ms'\ndeadline = '1s'\nwcet = '20ms'";
    const std::string tasks =
        two_cores +
        script_task("command", "echo $HAOF_JOB $HAOF_RELEASE_NS >>command", "", timing) +
        script_task("resident", serving("echo $job >>resident"), "resident = true", timing);
    const DaemonFixture fixture{tasks};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("command", 2));
    for (int round = 0; round < 6; ++round) {
        fixture.configure(tasks + script_task(fmt::format("guest{}", round), "true"));
        output_of({"reload", "--state-dir", fixture / "state"});
        REQUIRE(fixture.gets_lines("command", fixture.lines("command").size() + 2));
    }
    stop(daemon);

    const Words commands = fixture.lines("command");
    const Words residents = fixture.lines("resident");
    CHECK(fixture.jobs("command")["released"] == commands.size());
    CHECK(fixture.jobs("resident")["released"] == residents.size());
    const Nanos first{std::stoll(commands[0].substr(2))};
    for (std::size_t job = 0; job < std::min(commands.size(), residents.size()); ++job) {
        CHECK(commands[job] == fmt::format("{} {}", job, (first + job * 50ms).count()));
        CHECK(residents[job] == std::to_string(job));
    }
}

TEST_CASE("the dispatch thread neither takes memory from the heap nor gives any back") {
    if (!unsanitized("a sanitizer has a heap of its own")) {
        return;
    }
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    report_skipped("the sanitizer has the heap");
#else
    const std::string timing = "period = '100ms'\nwcet = '5ms'";
    const std::string tasks =
        two_cores + script_task("ticks", "echo >>ticks", "", timing) +
        script_task("copies", "cat", "input = 'haof.toml'\noutput = 'copy'", timing) +
        script_task("votes", "echo $HAOF_RUN", "repeatable = true\nmode = 'vote'", timing) +
        script_task("serves", serving(":"), "resident = true", timing) +
        script_task("hangs", "sleep 5", "", timing) +
        script_task("kills-its-worker", "kill -KILL $PPID", "", timing);
    const DaemonFixture fixture{tasks};
    const auto watching = [&](const std::string& thread) {
        return LaunchOptions{{"LD_PRELOAD=" HEAP_WATCH, "HEAP_THREAD=" + thread,
                              "HEAP_LOG=" + (fixture / thread).string()}};
    };
    RunningProgram daemon{fixture.haofd(), watching("haof-dispatch")};
    REQUIRE(fixture.gets_lines("ticks", 5));
    CHECK(std::ranges::count_if(threads_of(daemon.pid()), [](pid_t thread) {
              return contents_of(fmt::format("/proc/{}/comm", thread)) == "haof-dispatch\n";
          }) == 1);
    fixture.configure(tasks + script_task("added", "echo >>added", "", timing));
    output_of({"reload", "--state-dir", fixture / "state"});
    REQUIRE(fixture.gets_lines("added", 2));
    fixture.configure(tasks);
    output_of({"reload", "--state-dir", fixture / "state"});
    CHECK(fixture.ask({"core", "out", "1", "a change of plan"})["quarantined"] == true);
    REQUIRE(fixture.gets_lines("ticks", fixture.lines("ticks").size() + 12));
    stop(daemon);
    CHECK(contents_of(fixture / "haof-dispatch").size() == 0);

    run_program({HAOFD, "--version"}, watching("haofd"));
    CHECK(contents_of(fixture / "haofd").size() > 0);
#endif
}

}  // namespace haof::test
