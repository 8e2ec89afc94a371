#include <unistd.h>

#include <set>

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

/// Does `mishap` in each job's first run, and otherwise answers "right".
std::string unlucky_task(std::string_view name, std::string_view mode, std::string_view mishap,
                         std::string_view more = "") {
    return script_task(
        name,
        fmt::format("echo $HAOF_RUN >>{}.runs; if [ $HAOF_RUN = 0 ]; then {}; else echo right; fi",
                    name, mishap),
        fmt::format("repeatable = true\nmode = '{}'\noutput = '{}.out'\n{}", mode, name, more),
        "period = '1500ms'\nwcet = '70ms'");
}

}  // namespace

TEST_CASE("a wrong result is outvoted, or with two copies withheld") {
    const DaemonFixture fixture{one_core + unlucky_task("vote", "vote", "echo wrong") +
                                unlucky_task("triplicate", "triplicate", "echo wrong") +
                                unlucky_task("duplicate", "duplicate", "echo wrong")};
    fixture.write("duplicate.out", "earlier\n");
    fixture.run_for("2s");
    for (const std::string name : {"vote", "triplicate"}) {
        CHECK(fixture.always(name, "recovered"));
        CHECK(fixture.lines(name + ".out") == Words{"right"});
        CHECK(fixture.lines(name + ".runs").size() == 6);
    }
    CHECK(fixture.always("duplicate", "failed"));
    CHECK(fixture.lines("duplicate.out") == Words{"earlier"});
    CHECK(contains(fixture.events("failed").dump(), "disputed"));
}

TEST_CASE("retry recovers from each kind of loud fault, and names it") {
    const DaemonFixture fixture{
        one_core + unlucky_task("crash", "retry", "echo wrong; kill -SEGV $$") +
        unlucky_task("status", "retry", "echo wrong; echo sorry >&2; exit 3") +
        unlucky_task("hang", "retry", "sleep 20") + unlucky_task("spin", "retry", spin) +
        unlucky_task("flood", "retry", "yes", "max_result_bytes = 1000") +
        unlucky_task("check", "retry", "echo wrong", "check = ['grep', '-q', 'right']")};
    fixture.run_for("1s");
    for (const std::string name : {"crash", "status", "hang", "spin", "flood", "check"}) {
        CHECK(fixture.always(name, "recovered"));
        CHECK(fixture.lines(name + ".out") == Words{"right"});
    }
    const std::string events = fixture.events("recovered").dump();
    for (const char* cause : {"crashed", "sorry", "overran", "max_result_bytes", "its check"}) {
        CHECK_MESSAGE(contains(events, cause), cause, " is not in ", events);
    }
}

TEST_CASE("a spare runs only at need, and a task that is not repeatable never runs twice") {
    const DaemonFixture fixture{
        one_core + "[soft_errors]\nrate = 1e-2\n" +
        unlucky_task("retry", "retry", "echo right; exit 7", "ok_exit_codes = [7]") +
        unlucky_task("vote", "vote", "echo right") +
        unlucky_task("duplicate", "duplicate", "exit 1") +
        script_task("once", "echo $HAOF_JOB >>once.runs; exit 1", "coverage = 1")};
    fixture.run_for("1s");
    CHECK(fixture.lines("retry.runs") == Words{"0"});
    CHECK(fixture.lines("vote.runs").size() == 2);
    CHECK(fixture.always("duplicate", "recovered"));
    CHECK(fixture.lines("once.runs") == Words{"0", "1"});
    CHECK(fixture.always("once", "failed"));
}

TEST_CASE("all runs of a job read the same input, even if the file changes between them") {
    const DaemonFixture fixture{one_core + script_task("a", "cat; echo more >>in",
                                                       "repeatable = true\nmode = 'triplicate'\n"
                                                       "input = 'in'\noutput = 'out'")};
    fixture.write("in", "first\n");
    fixture.run_for("1s");
    CHECK(fixture.always("a", "ok"));
    CHECK(fixture.lines("out") == Words{"first", "more", "more", "more"});
}

TEST_CASE("a reader of the output never sees part of a result") {
    const DaemonFixture fixture{one_core + script_task("a", "yes $HAOF_JOB | head -n 100000",
                                                       "output = 'out'",
                                                       "period = '200ms'\nwcet = '120ms'")};
    RunningProgram daemon{fixture.haofd()};
    std::set<std::string> jobs_seen;
    CHECK(eventually([&] {
        if (const Words lines = fixture.lines("out"); exists(fixture / "out") && !lines.empty()) {
            CHECK(std::ranges::count(lines, lines.front()) == 100000);
            jobs_seen.insert(lines.front());
        }
        return jobs_seen.size() >= 4;
    }));
    stop(daemon);
}

TEST_CASE("a resident task starts once, and again after it crashes or is outvoted") {
    const auto resident = [](const std::string& name, std::string_view mishap,
                             const std::string& more) {
        return script_task(name,
                           fmt::format(R"(echo $$ >>{}.starts; echo ready
            while read -r _ job run _; do
                answer=right; [ $job.$run != 1.0 ] || {}; printf 'done 0 5\n%s' $answer
            done)",
                                       name, mishap),
                           "resident = true\nrepeatable = true\n" + more,
                           "period = '500ms'\nwcet = '60ms'");
    };
    const DaemonFixture fixture{one_core + resident("steady", "true", "mode = 'single'") +
                                resident("crashes", "exit 1", "mode = 'single'") +
                                resident("lies", "answer=wrong", "mode = 'triplicate'")};
    fixture.run_for("2s");
    CHECK(fixture.lines("steady.starts").size() == 1);
    CHECK(fixture.always("steady", "ok"));
    CHECK(fixture.lines("crashes.starts").size() == 2);
    CHECK(fixture.jobs("crashes")["ok"] == 3);
    CHECK(fixture.lines("lies.starts").size() == 4);
    CHECK(fixture.jobs("lies")["recovered"] == 1);
}

TEST_CASE("the start of a resident task's replacement is not taken for an overrun") {
    if (!has_real_time()) {
        return;
    }
    // The replacement waits for its run's real-time policy, then computes for twice its budget.
    const std::string slow_to_restart = R"sh(
        if [ -e crashed ]; then
            until chrt -p $$ | grep -q FIFO; do sleep 0.005; done
            read -r began _ </proc/$$/schedstat
            while read -r now _ </proc/$$/schedstat; [ $((now - began)) -lt 80000000 ]; do :; done
        fi
        echo ready
        while read -r _; do [ -e crashed ] || { echo >crashed; exit 1; }; echo done 0 0; done)sh";
    const DaemonFixture fixture{
        one_core + "min_mhz = 2035\n" +
        script_task("a", slow_to_restart, "resident = true", "period = '600ms'\nwcet = '40ms'")};
    fixture.run_for("1s");
    CHECK(fixture.jobs("a")["failed"] == 1);
    CHECK(fixture.jobs("a")["ok"] == 1);
    CHECK(fixture.jobs("a")["longest_run_s"] < 0.04);
}

TEST_CASE("a resident process is replaced even if it is at its next run when it loses the vote") {
    // One copy of job 0 waits behind the hog, while the other core goes on to job 1.
    const std::string differs_at_first = R"sh(
        echo >>starts; echo ready
        while read -r _ job run _; do
            [ $job != 1 ] || sleep 0.25
            printf 'done 0 1\n%s' $((job == 0 ? run : 0))
        done)sh";
    const DaemonFixture fixture{
        "[board]\nprofile = 'jetson-tx2'\ncores = [3, 4]\nmin_mhz = 2035\n" +
        script_task("hog", "sleep 0.6", "", "period = '9s'\ndeadline = '1s'\nwcet = '900ms'") +
        script_task("a", differs_at_first, "resident = true\nrepeatable = true\nmode = 'duplicate'",
                    "period = '500ms'\ndeadline = '2s'\nwcet = '400ms'")};
    fixture.run_for("1200ms");
    CHECK(fixture.jobs("a")["failed"] == 1);
    CHECK(fixture.lines("starts").size() == 4);
}

TEST_CASE("a task gets its directory, its environment and its words unchanged") {
    const DaemonFixture fixture{one_core + R"toml([[task]]
        name = "a; $(b)"
        command = ["sh", "-c", 'printf "%s\n" "$PWD" "$GREETING" "$HAOF_TASK" "$0"', "* $HOME"]
        period = "1s"
        wcet = "200ms"
        directory = "work place"
        env = { GREETING = "hello `there`" }
        output = "out"
    )toml"};
    fixture.write("work place/file", "");
    fixture.run_for("1s");
    CHECK(fixture.lines("out") ==
          Words{fixture / "work place", "hello `there`", "a; $(b)", "* $HOME"});
}

TEST_CASE("a task that runs as another user keeps no capability") {
    if (::geteuid() != 0) {
        report_skipped("only root can change user");
        return;
    }
    const DaemonFixture fixture{one_core +
                                script_task("a", "id -un; id -G; grep CapEff /proc/self/status",
                                            "user = 'nobody'\ndirectory = '/'\noutput = 'out'")};
    fixture.run_for("500ms");
    CHECK(fixture.lines("out") == Words{"nobody", "65534", "CapEff:\t0000000000000000"});
}

}  // namespace haof::test
