// What one task's files, helpers and answers can do to root, to other tasks and to its own later
// jobs.

#include <unistd.h>

#include <set>

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

constexpr std::string_view often = "period = '100ms'\nwcet = '40ms'";

/// A resident task in sh that publishes its job's number. `start` runs once, and `after` after each
/// answer.
std::string numbering_resident(std::string_view start, std::string_view after,
                               std::string_view more = "") {
    return script_task("a",
                       fmt::format("{}\necho ready; while read -r word job run bytes; do "
                                   "echo $$ >>pids; printf 'done 0 3\\n%03d' $job\n{}\ndone",
                                   start, after),
                       fmt::format("resident = true\noutput = 'out'\n{}", more), often);
}

std::size_t distinct_lines(const DaemonFixture& fixture, const std::string& file) {
    const Words lines = fixture.lines(file);
    return std::set(lines.begin(), lines.end()).size();
}

}  // namespace

TEST_CASE("a user who swaps folders for links gets root to read and write nothing") {
    if (::geteuid() != 0) {
        report_skipped("only root can change user");
        return;
    }
    const std::string swap =
        "cat >>seen; echo spoilt; [ -L in ] || "
        "{ rm -r in out; ln -s ../vault in; ln -s ../vault out; }";
    const std::string as_nobody = "user = 'nobody'\ndirectory = 'home'\n";
    const DaemonFixture fixture{
        one_core + script_task("reads", swap, as_nobody + "input = 'home/in/secret'", often) +
        script_task("writes", "echo spoilt", as_nobody + "output = 'home/out/secret'") +
        script_task("enters", "[ $HAOF_JOB = 0 ] || cat public >>/dev/null",
                    "user = 'nobody'\ndirectory = 'home/in/open'")};
    namespace fs = std::filesystem;
    fs::permissions(fixture.path(), fs::perms{0755});
    fixture.write("vault/secret", "root's");
    fixture.write("vault/open/public", "hidden by its parent");
    fs::permissions(fixture / "vault", fs::perms{0700});
    fixture.write("home/in/secret", "nobody's");
    create_directories(fixture / "home/out");
    REQUIRE(run_program({"chown", "-R", "nobody", fixture / "home"}).status == 0);

    const ProgramResult finished = fixture.run_for("1600ms");
    CHECK(contents_of(fixture / "home/seen") == "nobody's");
    CHECK(contents_of(fixture / "vault/secret") == "root's");
    CHECK(fixture.jobs("enters")["ok"] <= 1);
    CHECK(contains(finished.err, "Permission denied (as user nobody)"));
    CHECK(contains(finished.err, "writing it as user nobody"));
    CHECK(fixture.jobs("writes")["unpublished"] >= 3);
}

TEST_CASE("a task with a large input costs an urgent task no jobs") {
    if (!has_real_time() || !unsanitized("a sanitizer slows the copying")) {
        return;
    }
    const DaemonFixture fixture{
        one_core + "min_mhz = 2035\n" +
        script_task("urgent", "echo ready; while read -r line; do read -r x; echo done 0 0; done",
                    "resident = true\ninput = 'small'", "period = '40ms'\nwcet = '10ms'") +
        script_task("camera", "wc -c", "input = 'large'\noutput = 'size'",
                    "period = '1003ms'\nwcet = '600ms'")};
    fixture.write("small", "1\n");
    std::filesystem::resize_file(fixture.write("large", ""), 200'000'000);
    fixture.run_for("4s");
    // Copying at the urgent task's expense would cost it a fifth of its jobs and more.
    CHECK(fixture.jobs("urgent")["ok"] >= 95);
}

TEST_CASE("a resident task's helper loses real-time priority with the run that started it") {
    if (!has_real_time()) {
        return;
    }
    const DaemonFixture fixture{one_core +
                                script_task("a",
                                            "echo ready; while read -r line; do [ -e helper ] || "
                                            "(setsid sleep 30 & echo $! >helper); echo >>jobs; "
                                            "echo done 0 0; done",
                                            "resident = true", often)};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("jobs", 3));
    const std::string helper = fixture.lines("helper").front();
    CHECK((!is_alive(helper) || ::sched_getscheduler(std::stoi(helper)) == SCHED_OTHER));
    stop(daemon);
}

TEST_CASE("an answer between runs gets its process replaced, and is taken for no later job's") {
    const DaemonFixture fixture{one_core +
                                numbering_resident("",
                                                   "[ $job != 2 ] || { sleep 0.02; printf "
                                                   "'done 0 3\\nold'; }")};
    const ProgramResult finished = fixture.run_for("950ms");
    CHECK(contents_of(fixture / "out") == "009");
    CHECK(distinct_lines(fixture, "pids") >= 2);
    CHECK(contains(finished.err, "broke the task protocol"));
}

TEST_CASE("an answer that comes before its request is read is not accepted") {
    const DaemonFixture fixture{one_core +
                                script_task("a", "echo ready; sleep 0.2; echo done 0 0; sleep 9",
                                            "resident = true", "period = '1s'\nwcet = '800ms'")};
    const ProgramResult finished = fixture.run_for("500ms");
    CHECK(fixture.always("a", "failed"));
    CHECK(contains(finished.err, "broke the task protocol"));
}

TEST_CASE("a resident process whose results nobody compares is replaced at its age, between jobs") {
    if (!has_real_time()) {
        return;
    }
    const std::string aged = "max_process_age = '400ms'\nrepeatable = true\n";
    const auto processes = [](const std::string& task) {
        const DaemonFixture fixture{one_core + task};
        const ProgramResult finished = fixture.run_for("2s");
        CHECK(fixture.jobs("a")["ok"] >= 18);
        return std::pair{distinct_lines(fixture, "pids"), finished.err};
    };
    SUBCASE("in place") {
        CHECK(processes(numbering_resident("", "", aged + "mode = 'single'")).first >= 3);
    }
    SUBCASE("beside its successor, if that is slow to start") {
        CHECK(processes(numbering_resident("sleep 0.25", "", aged + "mode = 'single'")).first >= 3);
    }
    SUBCASE("not if it is slow to start and cannot have two processes") {
        const auto [count, log] =
            processes(numbering_resident("sleep 0.25", "", "max_process_age = '400ms'"));
        CHECK(count == 1);
        CHECK(contains(log, "cannot be replaced"));
    }
    SUBCASE("not if its results are compared") {
        CHECK(processes(numbering_resident("", "", aged + "mode = 'duplicate'")).first == 2);
    }
}

}  // namespace haof::test
