// Each folder in tests/data/releases holds what a release stored and what it answered. They are
// never made again: a later release must open them and answer the same, and may only add.

#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {
namespace {

namespace fs = std::filesystem;

void check_includes(const json& now, const json& then) {
    if (then.is_object()) {
        for (const auto& field : then.items()) {
            INFO(field.key());
            REQUIRE(now.contains(field.key()));
            check_includes(now[field.key()], field.value());
        }
    } else if (then.is_array()) {
        REQUIRE(now.size() == then.size());
        for (std::size_t i = 0; i < then.size(); ++i) {
            check_includes(now[i], then[i]);
        }
    } else if (then.is_number_float()) {
        CHECK(now.get<double>() ==
              doctest::Approx(then.get<double>()).epsilon(1e-12).scale(1e-300));
    } else {
        CHECK(now == then);
    }
}

void check_answers(const DaemonFixture& fixture, const fs::path& release) {
    const Words answers = lines_of(contents_of(release / "answers.jsonl"));
    REQUIRE(!answers.empty());
    for (const std::string& line : answers) {
        const json then = json::parse(line);
        INFO(then["command"].dump());
        check_includes(fixture.ask(then["command"]), then["answer"]);
    }
    const std::string metrics = output_of({"metrics", "--state-dir", fixture / "state"});
    for (const std::string& line : lines_of(contents_of(release / "metrics.txt"))) {
        CHECK_MESSAGE(contains(metrics, line + "\n"), line);
    }
}

void check_carries_on(const DaemonFixture& fixture, const json& wear_before) {
    fixture.run_for("1200ms");
    CHECK(fixture.events("history_damaged").empty());
    CHECK(fixture.events("unclean_stop").empty());
    const json wear = fixture.ask({"wear"})["cores"];
    REQUIRE(wear.size() == wear_before.size());
    for (std::size_t core = 0; core < wear.size(); ++core) {
        CHECK(wear[core]["damage"]["total"] > wear_before[core]["damage"]["total"]);
        CHECK(wear[core]["observed_s"] > wear_before[core]["observed_s"]);
        CHECK(wear[core]["quarantine_reason"] == wear_before[core]["quarantine_reason"]);
    }
}

}  // namespace

TEST_CASE("what each release stored still opens, answers the same and is carried on") {
    for (const fs::path& release : fs::directory_iterator{HAOF_SOURCE_DIR "/tests/data/releases"}) {
        INFO(release.filename());
        const DaemonFixture fixture{contents_of(release / "haof.toml")};
        fixture.write("chip.model.toml", contents_of(release / "chip.model.toml"));
        fixture.write("state/history.db", contents_of(release / "history.db"));
        check_answers(fixture, release);

        const json wear = fixture.ask({"wear"})["cores"];
        const json events = fixture.ask({"events", "--run", "1"});
        const json tasks = fixture.ask({"tasks", "--run", "1"});
        CHECK(tasks["tasks"][0]["uncompared"] == 0);
        check_carries_on(fixture, wear);
        CHECK(fixture.ask({"tasks", "--run", "1"}) == tasks);
        CHECK(fixture.ask({"events", "--run", "1"}) == events);

        remove_all(fixture / "state");
        fixture.write("state/history.wear", contents_of(release / "history.wear"));
        check_carries_on(fixture, wear);
    }
}

}  // namespace haof::test
