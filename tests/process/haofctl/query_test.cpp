// Tests the commands that read a history or talk to the daemon, on a prepared history and a fake
// daemon.
#include "haofctl.hpp"
#include "history/writer.hpp"
#include "support/fake_daemon.hpp"
#include "support/near.hpp"

using namespace haof;
using namespace haof::test;
using namespace std::chrono_literals;
using nlohmann::json;
namespace fs = std::filesystem;

namespace {

constexpr const char* hostile = "=cmd|\"x\",\x1b[2J\xc2\x9b\xff";

Instant minute(int count) {
    return Instant{count * 1min};
}

/// Returns the records of an hour that has just ended, with a sample every minute.
std::vector<Record> an_hour() {
    std::vector<Record> records{
        {minute(0),
         PlanRecord{
             "haof",
             "start",
             9s,
             {{"crc", RedundancyMode::duplicate, {{1, {345'600}}, {3, {960'000}}}}, {hostile}}}},
        {minute(5), Event{Severity::info, "reassign", "moved it", 3, "crc",
                          MttfChange{1h, 2h, forever, forever, 1h, 2h}}},
        {minute(50), Event{Severity::error, "shed", hostile, std::nullopt, hostile}},
        {minute(59), Epoch{{{{1, Kelvin{320}, 0.5, 1e-9, forever, 2 * year, 2 * year}}, 2 * year}}},
        {minute(59),
         JobTotals{{{"crc", {10, 4, 3, 2, 1, 0, 6, 5}, {4, 8ms, 16ms, 3ms, 0.75}}, {hostile}}}},
        {minute(59), Wear{{{1, 0.5, {0.01, 0.02, 0.03, 0.04}, 0.05, 1h},
                           {.cpu = 3, .quarantine_reason = hostile}}}}};
    for (int i = 0; i < 60; ++i) {
        records.push_back(
            {minute(i), Sample{{{1, Kelvin::from_celsius(i - 9.9), {{345'600}}, 0.5}, {3}}}});
    }
    return records;
}

HistoryWriter start_session(const fs::path& folder, Source source = Source::emulated) {
    HistoryWriter writer{folder / history_file_name,
                         {source, "boot", "jetson-tx2", "haof", "/etc/haof/haof.toml", 24h,
                          std::chrono::system_clock::now() - 1h}};
    writer.write(an_hour());
    return writer;
}

struct StateFolder : TemporaryFolder {
    StateFolder() { start_session(path()); }

    [[nodiscard]] Words with(Words words) const {
        words.insert(words.begin(), {"--state-dir", path()});
        return words;
    }
};

std::vector<Words> all_queries() {
    return {
        {"tasks"}, {"wear"}, {"events"}, {"history"}, {"history", "epochs"}, {"history", "plans"},
        {"status"}};
}

}  // namespace

TEST_CASE("status shows the latest of everything, with no daemon") {
    const StateFolder state;
    const json status = json_of({"status", "--state-dir", state.path()});
    CHECK(status["running"] == false);
    CHECK(status["source"] == "emulated");
    CHECK(status["policy"] == "haof");
    CHECK(status["mttf_s"] == (2 * year).count());
    CHECK(status["jobs"]["recovered"] == 3);
    CHECK(status["cores"][0]["celsius"] == 49.1);
    CHECK(status["cores"][0]["limited_by"] == "wear");
    CHECK(status["cores"][1]["state"] == "quarantined");
    CHECK(status["tasks"][0]["copies"][1] == json{{"cpu", 3}, {"mhz", 960}});
    CHECK(contains(output_of(state.with({"status"})), "2 y, limited by wear on cpu 1"));
}

TEST_CASE("an infinite time is put in words in a sentence, and is inf in a table") {
    const StateFolder state;
    CHECK(contains(output_of(state.with({"explain"})),
                   "It wears out in 2 y, and no soft error is expected to fail one of its jobs."));
    CHECK(contains(output_of(state.with({"history", "epochs"})), " inf "));
}

TEST_CASE("health blames a corrupt history, and does not guess whether haofd runs") {
    const TemporaryFolder state;
    state.write(history_file_name, std::string(8192, 'x'));
    const ProgramResult health = haofctl({"health", "--state-dir", state.path()});
    CHECK(health.status == 1);
    CHECK(health.out.starts_with("FAILING: cannot check haofd: "));
    CHECK(contains(health.out, "history.db"));
}

TEST_CASE("tasks and wear give the counts and the damage") {
    const StateFolder state;
    start_session(state.path());
    CHECK(json_of(state.with({"tasks"}))["tasks"][0] == R"({
        "name": "crc", "released": 10, "ok": 4, "recovered": 3, "failed": 2, "missed": 1, "shed": 0,
        "mean_run_s": 0.002, "longest_run_s": 0.003, "declared_run_s": 0.004, "worst_share": 0.75,
        "uncompared": 6, "unpublished": 5
    })"_json);
    CHECK(json_of(state.with({"tasks", "--all-runs"}))["tasks"][0]["released"] == 20);
    CHECK(json_of(state.with({"status"}))["jobs"]["uncompared"] == 6);
    CHECK(contains(output_of(state.with({"top"})), "results: 6 uncompared, 5 unpublished"));
    CHECK(contains(output_of(state.with({"report", "--output", "-"})),
                   "12 uncompared, 10 unpublished"));
    CHECK(contains(output_of(state.with({"metrics"})),
                   "haof_jobs_unpublished_total{task=\"crc\"} 5\n"));
    const json damage = json_of(state.with({"wear"}))["cores"][0]["damage"];
    CHECK(damage["tddb"] == 0.02);
    CHECK(damage["cycling"].get<double>() == near(0.09));
    CHECK(damage["total"].get<double>() == near(0.65));
}

TEST_CASE("history and events are narrowed by time, core, kind and number") {
    const StateFolder state;
    const auto rows = [&](const Words& words) { return json_of(state.with(words)).at("rows"); };
    CHECK(rows({"history"}).size() == 120);
    CHECK(rows({"history", "--since", "30.9min", "--until", "10.9min", "--cpu", "1"}).size() == 20);
    CHECK(rows({"history", "--limit", "1"})[0]["elapsed_s"] == 59 * 60);
    CHECK(rows({"history", "--run", "2"}) == json::array());
    CHECK(rows({"history", "plans", "--cpu", "3"}).size() == 1);
    CHECK(rows({"history", "epochs"})[0]["mttf_permanent_s"] == (2 * year).count());
    CHECK(rows({"events", "--since", "30min"})[0]["kind"] == "shed");
    CHECK(rows({"events", "--kind", "reassign"})[0]["mttf_after_s"] == 7200);
    CHECK(contains(output_of(state.with({"history"})), "the newest 20 records"));
    check_refusal(state.with({"history", "--since", "soon"}), 2, "--since: 'soon'");
    check_refusal(state.with({"events", "--json", "--csv"}), 2, "give one");
}

TEST_CASE("every view labels an emulated history, and keeps a task's text harmless") {
    const StateFolder state;
    const TemporaryFolder real_board;
    start_session(real_board.path(), Source::board);
    for (const Words& query : all_queries()) {
        for (const std::string format : {"", "--json", "--csv"}) {
            Words words = state.with(query);
            if (query.front() == "status" && format == "--csv") {
                continue;
            }
            words.insert(words.end(), format.empty() ? 0 : 1, format);
            const std::string text = output_of(words);
            CAPTURE(text);
            CHECK(contains(text, "emulated"));
            CHECK(text.find_first_of("\x1b\x9b\xff") == std::string::npos);
            words[1] = real_board.path();
            CHECK_FALSE(contains(output_of(words), "emulated"));
        }
    }
    CHECK(contains(output_of(state.with({"tasks", "--csv"})),
                   "\n"
                   R"("'=cmd|""x"",\x1b[2J\xc2\x9b\xff",0,0,0,0,0,0,,,,,0,0,emulated)"
                   "\n"));
    CHECK(contains(output_of(state.with({"history", "--csv"})), ",1,-9.9,345.6,0.5,,emulated\n"));
}

TEST_CASE("a user who cannot write the folder reads it live, stopped and copied") {
    const TemporaryFolder folder;
    const TemporaryFolder copies;
    const auto read_as_nobody = [](const fs::path& place) {
        const json wear = json_of({"wear", "--state-dir", place}, {.unprivileged = true});
        return wear["cores"][0]["damage"]["em"].get<double>();
    };
    constexpr auto read_only = static_cast<fs::perms>(0555);
    {
        HistoryWriter writer = start_session(folder.path());
        fs::permissions(folder.path(), read_only);
        fs::copy(folder / "history.db", copies / "live.db");
        fs::copy(folder / "history.db-wal", copies / "live.db-wal");
        for (const double em : {0.1, 0.2}) {
            writer.write(
                {{{minute(60), Wear{{{.cpu = 1, .damage = {.em = em}, .observed = 2h}}}}}});
            CHECK(read_as_nobody(folder.path()) == em);
        }
    }
    CHECK(read_as_nobody(folder.path()) == 0.2);
    fs::copy(folder / "history.db", copies / "stopped.db");
    fs::permissions(copies.path(), read_only);
    CHECK(read_as_nobody(copies / "live.db") == 0.01);
    CHECK(read_as_nobody(copies / "stopped.db") == 0.2);
}

TEST_CASE("a missing history exits 2 and a corrupt one 1, and neither is touched") {
    const TemporaryFolder folder;
    check_refusal({"status", "--state-dir", folder.path()}, 2, "there is no history here");
    CHECK(fs::is_empty(folder.path()));
    const std::string garbage(5000, 'x');
    folder.write("history.db", garbage);
    check_refusal({"events", "--json", "--state-dir", folder.path()}, 1, "not a database");
    CHECK(contents_of(folder / "history.db") == garbage);
}

TEST_CASE("the daemon is asked to flush, and counts as running only for its own folder") {
    const StateFolder state;
    const StateFolder other;
    const fs::path socket = default_socket(state.path());
    const FakeDaemon daemon{socket};
    const auto status = [&](const Words& words) {
        auto request = daemon.answer("ok\npid 42\nstate_dir " + state.path().string() + "\n");
        json result = json_of(words);
        CHECK(request.get() ==
              (contains(words[0] + words[2], "wear") ? std::string{"sync"} : "present"));
        return result;
    };
    CHECK(status(state.with({"status"}))["running"] == true);
    CHECK(status(state.with({"wear"}))["cores"].size() > 0);
    CHECK(status({"--socket", socket, "status"})["pid"] == 42);
    CHECK(status(other.with({"status", "--socket", socket}))["running"] == false);

    const auto request = daemon.answer("nonsense\n");
    const ProgramResult unsure = haofctl(state.with({"status", "--json"}));
    CHECK(json::parse(unsure.out).at("running").is_null());
    CHECK(contains(unsure.err, "the latest records may be missing"));
}

TEST_CASE("core passes its request on, and reports a refusal") {
    const StateFolder state;
    check_refusal(state.with({"core", "in", "3"}), 1, "haofd is not running");
    const FakeDaemon daemon{default_socket(state.path())};
    auto request = daemon.answer("ok\n");
    CHECK(json_of(state.with({"core", "out", "3", "wrong results"}))["quarantined"] == true);
    CHECK(request.get() == "core out 3 wrong results");
    request = daemon.answer("error only root may\n");
    check_refusal(state.with({"core", "in", "3"}), 1, "only root may");
    CHECK(request.get() == "core in 3");
}
