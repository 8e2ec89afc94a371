#include "history/reader.hpp"
#include "process/haofd/site.hpp"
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

void kill_after(const Site& site, Nanos time) {
    RunningProgram daemon{site.haofd("5min")};
    std::this_thread::sleep_for(time);
    daemon.signal(SIGKILL);
    REQUIRE(daemon.wait().status == 128 + SIGKILL);
}

}  // namespace

TEST_CASE("after SIGKILL the history is sound, wear has not gone back, and few faults are lost") {
    const Site site{
        one_core + "[policy]\nsample_period = '100ms'\n" +
        script_task("bad", "echo >>faults; exit 1", "", "period = '100ms'\nwcet = '60ms'")};
    const std::filesystem::path file = site / "state/history.db";
    const int kills = long_tests() ? 200 : 20;
    TestRng rng{1};
    double wear = 0;
    SessionId session = 0;
    std::vector<std::ptrdiff_t> lost;
    for (int kill = 0; kill < kills; ++kill) {
        site.write("faults", "");
        kill_after(site, 1ms * rng.between(0, rng.chance(0.3) ? 100 : 1800));
        const std::optional<HistoryReader> history = HistoryReader::open_if_exists(file);
        if (!history) {
            REQUIRE(session == 0);
            continue;
        }
        REQUIRE(Database::for_reading(file).integer(
                    "SELECT count(*) FROM pragma_integrity_check WHERE integrity_check != 'ok'") ==
                0);
        REQUIRE(total_wear(*history) >= std::exchange(wear, total_wear(*history)));
        lost.push_back(std::ssize(site.lines("faults")) - faults_stored(*history, session + 1));
        session = history->last_session().id;
    }
    CHECK(wear > 0);
    CHECK_FALSE(exists(site / "state/history.db.damaged-1"));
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
    const Site site{one_core + "[policy]\nname = 'fra'\n" + script_task("a", "true", "", relaxed)};
    kill_after(site, 130s);
    const double stored = site.ask({"status"})["elapsed_s"];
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
    std::deque<Site> sites;
    std::deque<RunningProgram> daemons;
    std::optional<Database> locker;
    for (const std::string& trouble : troubles) {
        const Site& site = sites.emplace_back(config);
        daemons.emplace_back(
            site.haofd("60s"),
            LaunchOptions{{"LD_PRELOAD=" BAD_DISK, "BAD_DISK=" + (site / "disk").string(),
                           "ASAN_OPTIONS=verify_asan_link_order=0"}});
        REQUIRE(site.gets_lines("ticks", 2));
        if (trouble == "locked") {
            locker = Database::for_writing(site / "state/history.db");
            locker->execute("BEGIN EXCLUSIVE");
        } else {
            site.write("disk", trouble);
        }
        CHECK(haofctl({"reload", "--state-dir", site / "state"}).status == 0);
    }
    for (std::size_t i = 0; i < troubles.size(); ++i) {
        INFO(troubles.at(i));
        const Site& site = sites[i];
        CHECK(site.gets_lines("ticks", site.lines("ticks").size() + 2));
        CHECK(eventually([&] { return site.ask({"status"})["history_failing"] == true; }));
        CHECK(haofctl({"health", "--state-dir", site / "state"}).status == 1);
    }
    locker.reset();
    for (const Site& site : sites) {
        site.write("disk", "");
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
    const Site site{one_core + script_task("a", "true")};
    site.run_for("500ms");
    const double before = site.ask({"wear"})["cores"][0]["observed_s"];
    const std::string damaged(8192, 'x');
    site.write("state/history.db", damaged);
    check_refusal({"wear", "--state-dir", site / "state"}, 1, "will move it aside");

    CHECK(contains(site.run_for("200ms").err, "from the same wear"));
    CHECK(contents_of(site / "state/history.db.damaged-1") == damaged);
    CHECK(site.ask({"wear"})["cores"][0]["observed_s"] >= before + 0.2);
    CHECK(site.jobs("a")["released"] == 1);
    CHECK(site.events("history_damaged").size() == 1);
}

TEST_CASE("a backup taken while the daemon runs is whole, and replaces nothing unasked") {
    const Site site{one_core + script_task("a", "echo >>ticks")};
    RunningProgram daemon{site.haofd()};
    REQUIRE(site.gets_lines("ticks", 2));
    const std::string state = site / "state";
    const std::string copy = site / "copy.db";
    output_of({"backup", copy, "--state-dir", state});
    CHECK(json_of({"tasks", "--state-dir", copy})["tasks"][0]["released"] >= 2);
    CHECK(json_of({"status", "--state-dir", copy})["running"] == false);
    check_refusal({"backup", copy, "--state-dir", state}, 2, "--force");
    check_refusal({"backup", state, "--force", "--state-dir", state}, 2, "part of the history");
    stop(daemon);
}

}  // namespace haof::test
