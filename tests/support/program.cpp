#include "support/program.hpp"

#include <fcntl.h>
#include <grp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>
#include <thread>

namespace haof::test {
namespace {

namespace fs = std::filesystem;

std::vector<char*> c_strings(const std::vector<std::string>& words, char** more = nullptr) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const std::string& word : words) {
        pointers.push_back(const_cast<char*>(word.c_str()));
    }
    for (; more != nullptr && *more != nullptr; ++more) {
        pointers.push_back(*more);
    }
    pointers.push_back(nullptr);
    return pointers;
}

bool redirect(int stream, const char* file, int flags) {
    const int opened = ::open(file, flags | O_CLOEXEC, 0600);
    return opened >= 0 && ::dup2(opened, stream) == stream;
}

/// Opens the program first, since the user `nobody` may be unable to reach the build folder.
void execute_as_nobody(char** arguments, char** environment) {
    constexpr uid_t nobody = 65534;
    const int program = ::open(arguments[0], O_RDONLY);
    if (::setgroups(0, nullptr) == 0 && ::setgid(nobody) == 0 && ::setuid(nobody) == 0) {
        ::fexecve(program, arguments, environment);
    }
}

}  // namespace

TemporaryFolder::TemporaryFolder(const fs::path& parent) {
    std::string name = (parent / "haof-test-XXXXXX").string();
    if (::mkdtemp(name.data()) == nullptr) {
        throw std::system_error{errno, std::generic_category(), name};
    }
    path_ = fs::canonical(name);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::permissions(path_, fs::perms::owner_all, ignored);
    fs::remove_all(path_, ignored);
}

fs::path TemporaryFolder::write(const fs::path& name, std::string_view bytes) const {
    fs::path file = path_ / name;
    fs::create_directories(file.parent_path());
    std::ofstream{file, std::ios::binary} << bytes;
    return file;
}

std::string contents_of(const fs::path& file) {
    std::ostringstream bytes;
    bytes << std::ifstream{file, std::ios::binary}.rdbuf();
    return bytes.str();
}

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds timeout) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{5});
    }
    return true;
}

RunningProgram::RunningProgram(const std::vector<std::string>& command,
                               const LaunchOptions& launch) {
    // The test may have threads, so the child allocates nothing.
    std::vector<char*> arguments = c_strings(command);
    std::vector<char*> environment = c_strings(launch.environment, environ);
    const fs::path out = capture_ / "out";
    const fs::path err = capture_ / "err";
    pid_ = ::fork();
    if (pid_ < 0) {
        throw std::system_error{errno, std::generic_category(), "fork"};
    }
    if (pid_ > 0) {
        return;
    }
    if (redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
        redirect(STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT) &&
        redirect(STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT) &&
        (launch.directory.empty() || ::chdir(launch.directory.c_str()) == 0)) {
        if (launch.unprivileged && ::geteuid() == 0) {
            execute_as_nobody(arguments.data(), environment.data());
        } else {
            ::execvpe(arguments[0], arguments.data(), environment.data());
        }
    }
    ::_exit(127);
}

RunningProgram::~RunningProgram() {
    if (running()) {
        ::kill(pid_, SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }
}

bool RunningProgram::running() {
    int raw = 0;
    if (!status_ && ::waitpid(pid_, &raw, WNOHANG) == pid_) {
        status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
    }
    return !status_;
}

void RunningProgram::signal(int number) {
    if (running()) {
        ::kill(pid_, number);
    }
}

ProgramResult RunningProgram::wait(std::chrono::milliseconds timeout) {
    if (!eventually([&] { return !running(); }, timeout)) {
        throw std::runtime_error{"the program did not end in time; it wrote: " + err()};
    }
    return {*status_, out(), err()};
}

ProgramResult run_program(const std::vector<std::string>& command, const LaunchOptions& launch,
                          std::chrono::milliseconds timeout) {
    return RunningProgram{command, launch}.wait(timeout);
}

}  // namespace haof::test
