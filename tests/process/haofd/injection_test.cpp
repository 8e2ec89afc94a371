// tools/fault-campaign runs the first case at length.

#include <sys/inotify.h>

#include <cstdlib>
#include <map>

#include "config/builtins.hpp"
#include "posix/clock.hpp"
#include "posix/descriptor.hpp"
#include "posix/scheduling.hpp"
#include "process/haofd/site.hpp"

namespace haof::test {
namespace {

using namespace std::chrono_literals;

const Words modes{"retry", "duplicate", "vote", "triplicate"};
constexpr int runs_reserved_by_all_modes = 10;

long from_environment(const char* name, long otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::stol(text);
}

struct Subject {
    std::string name;
    std::string program;  ///< as lines of its [[task]]
    double wcet_ms = 0;
    std::string right_result;

    [[nodiscard]] std::string task(const std::string& mode, double period_ms) const {
        return fmt::format(
            "[[task]]\nname = '{0}-{1}'\noutput = '{0}-{1}'\nmode = '{0}'\nrepeatable = true\n"
            "{2}\nperiod = '{3:.0f}ms'\nwcet = '{4:.0f}ms'\n",
            mode, name, program, period_ms, wcet_ms);
    }
};

/// The built-in workloads, which are resident, and a command, with what undisturbed runs show.
std::vector<Subject> study_subjects() {
    std::vector<Subject> subjects{
        {"awk", harmless_user() + "command = ['awk', 'BEGIN { while (i++ < 50000) s = (s * 31 + i) "
                                  "% 65521; print s }']"}};
    for (const std::string_view name : builtin_workloads) {
        subjects.push_back({std::string{name}, fmt::format("builtin = '{}'", name)});
    }
    std::string tasks;
    for (Subject& subject : subjects) {
        subject.wcet_ms = 500;
        tasks += subject.task("single", 20'000);
    }
    const Site site{one_core + tasks};
    site.run_for("1ms");
    for (Subject& subject : subjects) {
        const double measured_s = site.jobs("single-" + subject.name)["longest_run_s"];
        subject.wcet_ms = 3000 * measured_s + 10;
        subject.right_result = contents_of(site / ("single-" + subject.name));
    }
    return subjects;
}

/// Every subject in every mode, reserving three quarters of two cores.
std::string configuration_for(const std::vector<Subject>& subjects) {
    const double stretch = runs_reserved_by_all_modes * static_cast<double>(subjects.size()) / 1.5;
    std::string text = two_cores + "min_mhz = 2035\n";
    for (const std::string& mode : modes) {
        for (const Subject& subject : subjects) {
            text += subject.task(mode, stretch * subject.wcet_ms);
        }
    }
    return text;
}

/// By mode, then by the keys of `haofctl tasks`, "published" and "wrong".
using Score = std::map<std::string, std::map<std::string, long>>;

// Each result is taken away, so that none is counted twice.
void collect_results(const Site& site, const std::vector<Subject>& subjects, Score& score) {
    for (const std::string& mode : modes) {
        for (const Subject& subject : subjects) {
            std::error_code none;
            if (rename(site / (mode + "-" + subject.name), site / "taken", none); !none) {
                ++score[mode]["published"];
                score[mode]["wrong"] += contents_of(site / "taken") == subject.right_result ? 0 : 1;
            }
        }
    }
}

// At real-time priority it has each result before the next one can replace it.
void watch_results(const Site& site, const std::vector<Subject>& subjects, RunningProgram& daemon,
                   Score& score) {
    const Descriptor renames{::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)};
    REQUIRE(::inotify_add_watch(renames.get(), site.path().c_str(), IN_MOVED_TO) >= 0);
    set_priority(this_thread, dispatch_priority);
    for (bool running = true; running;) {
        running = daemon.running();
        std::array<char, 4096> events{};
        if (renames.wait_for(POLLIN, monotonic_now() + 100ms)) {
            std::ignore = ::read(renames.get(), events.data(), events.size());
        }
        collect_results(site, subjects, score);
    }
    set_priority(this_thread, normal_priority);
}

long number_after(const std::string& text, const std::string& label) {
    return std::stol(text.substr(text.find(label) + label.size()));
}

void bombard(const Site& site, const std::vector<Subject>& subjects, long seconds, long seed,
             Score& score) {
    RunningProgram daemon{site.haofd(fmt::format("{}s", seconds),
                                     {"--inject", "1", "--inject-seed", std::to_string(seed)})};
    watch_results(site, subjects, daemon, score);
    REQUIRE_MESSAGE(daemon.wait().status == 0, daemon.err());
    score["all"]["flips"] += number_after(daemon.err(), "flipped bits:");
    score["all"]["strays"] += number_after(daemon.err(), "none of them explains:");
    for (const json& task : json(site.ask({"tasks"})["tasks"])) {
        const std::string name = task["name"];
        for (const char* key : {"released", "ok", "recovered", "failed", "missed"}) {
            score[name.substr(0, name.find('-'))][key] += task[key].get<long>();
        }
    }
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
    if (!has_real_time()) {
        return;
    }
    const long wanted = from_environment("HAOF_FAULTY_RUNS", 25);
    const long seed = from_environment("HAOF_SEED", 1);
    const std::vector<Subject> subjects = study_subjects();
    const Site site{configuration_for(subjects)};
    Score score;
    for (long round = 0; round < 12 + wanted / 20 && !shows_enough(score, wanted); ++round) {
        bombard(site, subjects, std::clamp(wanted / 3, 8L, 60L), seed + round, score);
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
    const Site site{one_core +
                    "[[task]]\nname = 'a'\nbuiltin = 'crc'\nperiod = '100ms'\nwcet = '60ms'"};
    Words unemulated = site.haofd("1s", {"--inject", "1"});
    std::erase(unemulated, "--emulate");
    for (const Words& words :
         {unemulated, site.haofd("1s", {"--inject", "50%"}), site.haofd("1s", {"--inject", "nan"}),
          site.haofd("1s", {"--inject", "1", "--observe"}),
          site.haofd("1s", {"--inject", "1", "--inject-seed", "-1"}),
          site.haofd("1s", {"--inject-seed", "1"})}) {
        const Finished refused = run_program(words);
        CHECK(refused.status == 2);
        CHECK(contains(refused.err, "--inject"));
    }
    CHECK(!exists(site / "state"));

    site.run_for("300ms", {"--inject", "0.5"});
    CHECK(contains(site.events("inject").dump(), "50% of the jobs"));
}

}  // namespace haof::test
