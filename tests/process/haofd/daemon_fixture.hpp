// The fixture for tests of a real haofd under --emulate, and the pieces of configuration that they
// share.
#pragma once

#include <fmt/core.h>

#include <csignal>
#include <sstream>

#include "board/linux/real_time.hpp"
#include "process/haofctl/haofctl.hpp"
#include "support/skip.hpp"

namespace haof::test {

using nlohmann::json;

inline const std::string one_core = "[board]\nprofile = 'jetson-tx2'\ncores = [3]\n";
inline const std::string two_cores = "[board]\nprofile = 'jetson-tx2'\ncores = [1, 3]\n";

/// A few seconds of spinning: it ends even where the daemon fails to end it.
inline const std::string spin = "i=0; while [ $i -lt 3000000 ]; do i=$((i + 1)); done";

/// A task whose command is a shell script. Its budget is far more than a script needs.
inline std::string script_task(std::string_view name, std::string_view script,
                               std::string_view more = "",
                               std::string_view timing = "period = '500ms'\nwcet = '100ms'") {
    return fmt::format("[[task]]\nname = '{}'\ncommand = ['sh', '-c', '''{}''']\n{}\n{}\n", name,
                       script, timing, more);
}

inline Words lines_of(const std::string& text) {
    Words lines;
    std::istringstream stream{text};
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

inline bool is_alive(const std::string& pid) {
    const std::string state = contents_of("/proc/" + pid + "/stat");
    return !state.empty() && !contains(state, ") Z ");
}

/// A folder with a configuration and a state folder, and an emulating haofd's commands for them.
class DaemonFixture : public TemporaryFolder {
public:
    explicit DaemonFixture(std::string_view configuration) { configure(configuration); }

    void configure(std::string_view configuration) const { write("haof.toml", configuration); }

    /// The duration also bounds a real-time process whose test has gone wrong.
    [[nodiscard]] Words haofd(const std::string& duration = "30s", const Words& more = {}) const {
        Words words{HAOFD,         "--emulate",     "--config",   *this / "haof.toml",
                    "--state-dir", *this / "state", "--duration", duration};
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    ProgramResult run_for(const std::string& duration, const Words& more = {}) const {
        ProgramResult finished = run_program(haofd(duration, more));
        INFO(finished.err);
        REQUIRE(finished.status == 0);
        return finished;
    }

    [[nodiscard]] json ask(Words words) const {
        words.insert(words.end(), {"--state-dir", *this / "state"});
        return json_of(words);
    }

    [[nodiscard]] json events(const std::string& kind) const {
        return ask({"events", "--kind", kind})["rows"];
    }

    [[nodiscard]] json jobs(std::string_view name) const {
        for (const json& task : json(ask({"tasks"})["tasks"])) {
            if (task["name"] == name) {
                return task;
            }
        }
        throw std::runtime_error{"no such task"};
    }

    /// Whether every job of the task ended so, and there were some.
    [[nodiscard]] bool always(std::string_view name, const std::string& outcome) const {
        const json task = jobs(name);
        if (task["released"] == 0 || task[outcome] != task["released"]) {
            MESSAGE(task.dump(), "\n", haofctl({"events", "--state-dir", *this / "state"}).out);
            return false;
        }
        return true;
    }

    [[nodiscard]] Words lines(const std::string& file) const {
        return lines_of(contents_of(*this / file));
    }

    [[nodiscard]] bool gets_lines(const std::string& file, std::size_t count) const {
        return eventually([&] { return lines(file).size() >= count; });
    }
};

/// Without it the case is skipped, or in CI fails.
inline bool has_real_time() {
    if (const std::optional<RealTimeProblem> obstacle = real_time_problem()) {
        report_no_real_time(obstacle->cause);
        return false;
    }
    return true;
}

inline void stop(RunningProgram& daemon) {
    daemon.signal(SIGTERM);
    REQUIRE(daemon.wait().status == 0);
}

}  // namespace haof::test
