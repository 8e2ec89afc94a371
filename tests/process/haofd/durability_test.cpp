#include "history/reader.hpp"
#include "process/haofd/daemon_fixture.hpp"
#include "support/systems.hpp"

#include <deque>
#include <thread>

namespace haof::test {
namespace {

const std::string relaxed = "period = '500ms'\nwcet = '300ms'";

double total_wear(const HistoryReader& history) {
    const std::vector<CoreWear> cores = history.wear();
    return cores.empty() ? 0 : cores.front().total();
}

std::ptrdiff_t faults_stored(const HistoryReader& history, SessionId session) {
    std::ptrdiff_t faults = 0;
    history.faulty_jobs({.session = session},
                        [&](const RecordStamp&, const JobRecord&) { ++faults; });
    return faults;
}

void kill_after(const DaemonFixture& fixture, Nanos time) {
    RunningProgram daemon{fixture.haofd("5min")};
    std::this_thread::sleep_for(time);
    daemon.signal(SIGKILL);
    REQUIRE(daemon.wait().status == 128 + SIGKILL);
}

}  // namespace

TEST_CASE("after SIGKILL the history is sound, wear has not gone back, and few faults are lost") {
    const DaemonFixture fixture{
        one_core + "[policy]\nsample_period = '100ms'\n" +
        script_task("bad", "echo >>faults; exit 1", "", "period = '100ms'\nwcet = '60ms'")};
    const std::filesystem::path file = fixture / "state/history.db";
    const int kills = long_tests() ? 200 : 20;
    TestRng rng{1};
    double wear = 0;
    SessionId session = 0;
    std::vector<std::ptrdiff_t> lost;
    for (int kill = 0; kill < kills; ++kill) {
        fixture.write("faults", "");
        kill_after(fixture, 1ms * rng.between(0, rng.chance(0.3) ? 100 : 1800));
        const std::optional<HistoryReader> history = HistoryReader::open_if_exists(file);
        if (!history) {
            REQUIRE(session == 0);
            continue;
        }
        REQUIRE(Database::for_reading(file).integer(
                    "SELECT count(*) FROM pragma_integrity_check WHERE integrity_check != 'ok'") ==
                0);
        REQUIRE(total_wear(*history) >= std::exchange(wear, total_wear(*history)));
        lost.push_back(std::ssize(fixture.lines("faults")) - faults_stored(*history, session + 1));
        session = history->last_session().id;
    }
    CHECK(wear > 0);
    CHECK_FALSE(exists(fixture / "state/history.db.damaged-1"));
    // Ten faults are one second. A busy machine may hold up the odd commit for longer.
    std::ranges::sort(lost);
    MESSAGE("most faults lost to one kill: ", lost.back());
    CHECK(lost.at(lost.size() * 9 / 10) <= 10);
}

TEST_CASE("a quiet daemon that is killed loses less than a minute of samples") {
    if (!long_tests()) {
        report_skipped("it takes two minutes; set HAOF_LONG_TESTS=1");
        return;
    }
    const DaemonFixture fixture{one_core + "[policy]\nname = 'fra'\n" +
                                script_task("a", "true", "", relaxed)};
    kill_after(fixture, 130s);
    const double stored = fixture.ask({"status"})["elapsed_s"];
    MESSAGE("samples reach to ", stored, " s of 130 s");
    CHECK(stored >= 70);
}

TEST_CASE("jobs go on while the history cannot be written, and writing resumes by itself") {
    if (!has_real_time()) {
        return;
    }
    // All at once, as each takes some seconds.
    const std::array<std::string, 4> troubles{"full", "read-only", "stalled", "locked"};
    const std::string config = one_core + script_task("a", "echo >>ticks", "", relaxed);
    std::deque<DaemonFixture> sites;
    std::deque<RunningProgram> daemons;
    std::optional<Database> locker;
    for (const std::string& trouble : troubles) {
        const DaemonFixture& fixture = sites.emplace_back(config);
        daemons.emplace_back(
            fixture.haofd("60s"),
            LaunchOptions{{"LD_PRELOAD=" BAD_DISK, "BAD_DISK=" + (fixture / "disk").string(),
                           "ASAN_OPTIONS=verify_asan_link_order=0"}});
        REQUIRE(fixture.gets_lines("ticks", 2));
        if (trouble == "locked") {
            locker = Database::for_writing(fixture / "state/history.db");
            locker->execute("BEGIN EXCLUSIVE");
        } else {
            fixture.write("disk", trouble);
        }
        CHECK(haofctl({"reload", "--state-dir", fixture / "state"}).status == 0);
    }
    for (std::size_t i = 0; i < troubles.size(); ++i) {
        INFO(troubles.at(i));
        const DaemonFixture& fixture = sites[i];
        CHECK(fixture.gets_lines("ticks", fixture.lines("ticks").size() + 2));
        CHECK(eventually([&] { return fixture.ask({"status"})["history_failing"] == true; }));
        CHECK(haofctl({"health", "--state-dir", fixture / "state"}).status == 1);
    }
    locker.reset();
    for (const DaemonFixture& fixture : sites) {
        fixture.write("disk", "");
    }
    for (std::size_t i = 0; i < troubles.size(); ++i) {
        INFO(troubles.at(i));
        CHECK(eventually([&] { return contains(daemons[i].err(), "written again; 0 records"); }));
        stop(daemons[i]);
        CHECK(sites[i].always("a", "ok"));
        CHECK(sites[i].events("reload").size() == 1);
    }
}

TEST_CASE("a damaged history is moved aside, the tasks run, and the wear goes on") {
    const DaemonFixture fixture{one_core + script_task("a", "true")};
    fixture.run_for("500ms");
    const double before = fixture.ask({"wear"})["cores"][0]["observed_s"];
    const std::string damaged(8192, 'x');
    fixture.write("state/history.db", damaged);
    check_refusal({"wear", "--state-dir", fixture / "state"}, 1, "will move it aside");

    CHECK(contains(fixture.run_for("200ms").err, "from the same wear"));
    CHECK(contents_of(fixture / "state/history.db.damaged-1") == damaged);
    CHECK(fixture.ask({"wear"})["cores"][0]["observed_s"] >= before + 0.2);
    CHECK(fixture.jobs("a")["released"] == 1);
    CHECK(fixture.events("history_damaged").size() == 1);
}

TEST_CASE("a backup taken while the daemon runs is whole, and replaces nothing unasked") {
    const DaemonFixture fixture{one_core + script_task("a", "echo >>ticks")};
    RunningProgram daemon{fixture.haofd()};
    REQUIRE(fixture.gets_lines("ticks", 2));
    const std::string state = fixture / "state";
    const std::string copy = fixture / "copy.db";
    output_of({"backup", copy, "--state-dir", state});
    CHECK(json_of({"tasks", "--state-dir", copy})["tasks"][0]["released"] >= 2);
    CHECK(json_of({"status", "--state-dir", copy})["running"] == false);
    check_refusal({"backup", copy, "--state-dir", state}, 2, "--force");
    check_refusal({"backup", state, "--force", "--state-dir", state}, 2, "part of the history");
    stop(daemon);
}

}  // namespace haof::test
