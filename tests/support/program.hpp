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

/// A new folder that goes, with all in it, at the end of the scope.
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

/// Empty where there is no such file.
std::string contents_of(const std::filesystem::path& file);

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

inline constexpr std::chrono::seconds default_patience{30};

/// Polls until the condition holds or the patience runs out, and says which.
bool eventually(const std::function<bool()>& condition,
                std::chrono::milliseconds patience = default_patience);

struct Finished {
    int status = 0;  ///< the exit status, or 128 plus the signal that ended it
    std::string out;
    std::string err;
};

struct Launch {
    std::vector<std::string> environment;  ///< NAME=value, on top of the test's own
    std::filesystem::path directory;       ///< or empty for the test's own
    bool unprivileged = false;             ///< as nobody, where the test runs as root
};

/// A program in the background, with its output captured. It does not outlive this object.
class RunningProgram {
public:
    explicit RunningProgram(const std::vector<std::string>& command, const Launch& launch = {});
    RunningProgram(const RunningProgram&) = delete;
    RunningProgram& operator=(const RunningProgram&) = delete;
    ~RunningProgram();

    [[nodiscard]] pid_t pid() const { return pid_; }
    bool running();
    void signal(int number);

    /// What it has written so far.
    [[nodiscard]] std::string out() const { return contents_of(capture_ / "out"); }
    [[nodiscard]] std::string err() const { return contents_of(capture_ / "err"); }

    /// Throws if the program is still running when the patience runs out.
    Finished wait(std::chrono::milliseconds patience = default_patience);

private:
    TemporaryFolder capture_;
    pid_t pid_ = -1;
    std::optional<int> status_;
};

Finished run_program(const std::vector<std::string>& command, const Launch& launch = {},
                     std::chrono::milliseconds patience = default_patience);

}  // namespace haof::test
