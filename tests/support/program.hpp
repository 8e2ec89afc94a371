// Lets tests use temporary folders, run real programs, and wait for a condition.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace haof::test {

/// Makes a new folder, and removes it with its contents at the end of the scope.
class TemporaryFolder {
public:
    TemporaryFolder() : TemporaryFolder(std::filesystem::temp_directory_path()) {}
    explicit TemporaryFolder(const std::filesystem::path& parent);
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::filesystem::path& name) const {
        return path_ / name;
    }

    /// Makes the file, and any folders in `name`, and gives its path.
    std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

/// Returns an empty string if there is no such file.
std::string contents_of(const std::filesystem::path& file);

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

inline constexpr std::chrono::seconds default_timeout{30};

/// Polls until the condition holds or the timeout passes, and returns whether it held.
bool eventually(const std::function<bool()>& condition,
                std::chrono::milliseconds timeout = default_timeout);

struct ProgramResult {
    int status = 0;  ///< the exit status, or 128 plus the signal that ended it
    std::string out;
    std::string err;
};

struct LaunchOptions {
    std::vector<std::string> environment;  ///< NAME=value, on top of the test's own
    std::filesystem::path directory;       ///< the working directory, or empty for the test's own
    bool unprivileged = false;             ///< whether to run as nobody if the test runs as root
};

/// Runs a program in the background and captures its output. The destructor kills the program.
class RunningProgram {
public:
    explicit RunningProgram(const std::vector<std::string>& command,
                            const LaunchOptions& launch = {});
    RunningProgram(const RunningProgram&) = delete;
    RunningProgram& operator=(const RunningProgram&) = delete;
    ~RunningProgram();

    [[nodiscard]] pid_t pid() const { return pid_; }
    bool running();
    void signal(int number);

    /// These return what the program has written so far.
    [[nodiscard]] std::string out() const { return contents_of(capture_ / "out"); }
    [[nodiscard]] std::string err() const { return contents_of(capture_ / "err"); }

    /// Throws if the program is still running after the timeout.
    ProgramResult wait(std::chrono::milliseconds timeout = default_timeout);

private:
    TemporaryFolder capture_;
    pid_t pid_ = -1;
    std::optional<int> status_;
};

ProgramResult run_program(const std::vector<std::string>& command, const LaunchOptions& launch = {},
                          std::chrono::milliseconds timeout = default_timeout);

}  // namespace haof::test
