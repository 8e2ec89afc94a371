// tools/fault-campaign runs the first case at length.

#include "process/haofd/reference_tasks.hpp"

namespace haof::test {
namespace {

constexpr int runs_reserved_by_all_modes = 10;

/// Every reference in every mode, reserving three quarters of two cores.
std::string configuration_for(const std::vector<ReferenceTask>& references) {
    const double stretch =
        runs_reserved_by_all_modes * static_cast<double>(references.size()) / 1.5;
    std::string text = two_cores + "min_mhz = 2035\n";
    for (const std::string& mode : modes) {
        for (const ReferenceTask& reference : references) {
            text += reference.task(mode, stretch * reference.wcet_ms);
        }
    }
    return text;
}

void run_with_injection(const DaemonFixture& fixture, const std::vector<ReferenceTask>& references,
                        long seconds, long seed, Score& score) {
    RunningProgram daemon{fixture.haofd(fmt::format("{}s", seconds),
                                        {"--inject", "1", "--inject-seed", std::to_string(seed)})};
    watch_results(
        fixture, references, [&] { return daemon.running(); }, score);
    REQUIRE_MESSAGE(daemon.wait().status == 0, daemon.err());
    add_counts(fixture, daemon, score);
}

/// Those that the daemon noticed.
long faulty_runs(Score& score, const std::string& mode) {
    return score[mode]["recovered"] + score[mode]["failed"];
}

// The wrong results of retry, which compares nothing, show that this test would notice some.
bool shows_enough(Score& score, long wanted) {
    long total = 0;
    for (const std::string& mode : modes) {
        if (faulty_runs(score, mode) == 0) {
            return false;
        }
        total += faulty_runs(score, mode);
    }
    return total >= wanted && score["retry"]["wrong"] > 0;
}

void print(Score& score) {
    fmt::print(
        "| mode | jobs | faulty runs noticed | recovered | failed | missed | published | "
        "of those wrong |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const std::string& mode : modes) {
        auto& of = score[mode];
        fmt::print("| `{}` | {} | {} | {} | {} | {} | {} | {} |\n", mode, of["released"],
                   faulty_runs(score, mode), of["recovered"], of["failed"], of["missed"],
                   of["published"], of["wrong"]);
    }
    fmt::print("\n{} bits flipped; {} faulty runs that none explains\n", score["all"]["flips"],
               score["all"]["strays"]);
}

}  // namespace

TEST_CASE("under live injection each mode keeps its promise") {
    if (!unsanitized("flipped bits would hit the sanitizer")) {
        return;
    }
    if (!has_real_time()) {
        return;
    }
    const long wanted = from_environment("HAOF_FAULTY_RUNS", 25);
    const long seed = from_environment("HAOF_SEED", 1);
    const std::vector<ReferenceTask> references = measure_reference_tasks();
    const DaemonFixture fixture{configuration_for(references)};
    Score score;
    for (long round = 0; round < 12 + wanted / 20 && !shows_enough(score, wanted); ++round) {
        run_with_injection(fixture, references, std::clamp(wanted / 3, 8L, 60L), seed + round,
                           score);
    }
    print(score);
    CHECK(shows_enough(score, wanted));
    long broken_promises = 0;
    for (const std::string& mode : modes) {
        auto& of = score[mode];
        CHECK_MESSAGE(of["published"] == of["ok"] + of["recovered"], mode);
        broken_promises += of["missed"] + (mode == "duplicate" ? 0 : of["failed"]) +
                           (mode == "retry" ? 0 : of["wrong"]);
    }
    // A machine that stalls a sound run gives its job a second fault, which no mode answers for.
    CHECK(broken_promises <= score["all"]["strays"]);
    CHECK(score["all"]["strays"] < score["all"]["flips"] / 20);
}

TEST_CASE("injection is refused on a real board, and is on record where it is used") {
    const DaemonFixture fixture{
        one_core + script_task("a", ":", harmless_user(), "period = '100ms'\nwcet = '60ms'")};
    Words unemulated = fixture.haofd("1s", {"--inject", "1"});
    std::erase(unemulated, "--emulate");
    for (const Words& words : {unemulated, fixture.haofd("1s", {"--inject", "50%"}),
                               fixture.haofd("1s", {"--inject", "nan"}),
                               fixture.haofd("1s", {"--inject", "1", "--observe"}),
                               fixture.haofd("1s", {"--inject", "1", "--inject-seed", "-1"}),
                               fixture.haofd("1s", {"--inject-seed", "1"})}) {
        const ProgramResult refused = run_program(words);
        CHECK(refused.status == 2);
        CHECK(contains(refused.err, "--inject"));
    }
    CHECK(!exists(fixture / "state"));

    fixture.run_for("300ms", {"--inject", "0.5"});
    CHECK(contains(fixture.events("inject").dump(), "50% of the jobs"));
}

}  // namespace haof::test
