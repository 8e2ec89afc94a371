// Tasks whose right results are known, and a count of what a daemon publishes for them.
#pragma once

#include <sys/inotify.h>

#include <cstdlib>
#include <map>

#include "config/builtins.hpp"
#include "posix/clock.hpp"
#include "posix/descriptor.hpp"
#include "posix/scheduling.hpp"
#include "process/haofd/daemon_fixture.hpp"

namespace haof::test {

inline const Words modes{"retry", "duplicate", "vote", "triplicate"};

inline long from_environment(const char* name, long otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : std::stol(text);
}

struct ReferenceTask {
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
inline std::vector<ReferenceTask> measure_reference_tasks() {
    std::vector<ReferenceTask> references{
        {"awk", harmless_user() + "command = ['awk', 'BEGIN { while (i++ < 50000) s = (s * 31 + i) "
                                  "% 65521; print s }']"}};
    for (const std::string_view name : builtin_workloads) {
        // Flipped bits would hit a sanitizer too.
        if (!sanitized) {
            references.push_back({std::string{name}, fmt::format("builtin = '{}'", name)});
        }
    }
    std::string tasks;
    for (ReferenceTask& reference : references) {
        reference.wcet_ms = 500;
        tasks += reference.task("single", 20'000);
    }
    const DaemonFixture fixture{one_core + tasks};
    fixture.run_for("1ms");
    for (ReferenceTask& reference : references) {
        const double measured_s = fixture.jobs("single-" + reference.name)["longest_run_s"];
        reference.wcet_ms = 3000 * measured_s + 10;
        reference.right_result = contents_of(fixture / ("single-" + reference.name));
    }
    return references;
}

/// By mode, then by the keys of `haofctl tasks`, "published" and "wrong".
using Score = std::map<std::string, std::map<std::string, long>>;

// Each result is taken away, so that none is counted twice.
inline void collect_results(const DaemonFixture& fixture,
                            const std::vector<ReferenceTask>& references, Score& score) {
    for (const std::string& mode : modes) {
        for (const ReferenceTask& reference : references) {
            std::error_code none;
            if (rename(fixture / (mode + "-" + reference.name), fixture / "taken", none); !none) {
                ++score[mode]["published"];
                score[mode]["wrong"] +=
                    contents_of(fixture / "taken") == reference.right_result ? 0 : 1;
            }
        }
    }
}

// At real-time priority it has each result before the next one can replace it.
inline void watch_results(const DaemonFixture& fixture,
                          const std::vector<ReferenceTask>& references,
                          const std::function<bool()>& goes_on, Score& score) {
    const Descriptor renames{::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)};
    REQUIRE(::inotify_add_watch(renames.get(), fixture.path().c_str(), IN_MOVED_TO) >= 0);
    set_priority(this_thread, dispatch_priority);
    for (bool running = true; running;) {
        running = goes_on();
        std::array<char, 4096> events{};
        if (renames.wait_for(POLLIN, monotonic_now() + std::chrono::milliseconds{100})) {
            std::ignore = ::read(renames.get(), events.data(), events.size());
        }
        collect_results(fixture, references, score);
    }
    set_priority(this_thread, normal_priority);
}

inline long number_after(const std::string& text, const std::string& label) {
    return std::stol(text.substr(text.find(label) + label.size()));
}

/// Adds the daemon's own counts of jobs, flips and faults that no flip explains.
inline void add_counts(const DaemonFixture& fixture, const RunningProgram& daemon, Score& score) {
    score["all"]["flips"] += number_after(daemon.err(), "flipped bits:");
    score["all"]["strays"] += number_after(daemon.err(), "none of them explains:");
    for (const json& task : json(fixture.ask({"tasks"})["tasks"])) {
        const std::string name = task["name"];
        for (const char* key : {"released", "ok", "recovered", "failed", "missed"}) {
            score[name.substr(0, name.find('-'))][key] += task[key].get<long>();
        }
    }
}

}  // namespace haof::test
