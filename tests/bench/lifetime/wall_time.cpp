#include "bench/lifetime/wall_time.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <span>
#include <system_error>

#include "files/text_file.hpp"
#include "posix/atomic_file.hpp"

namespace haof::bench {
namespace {

TimedRun run_once(std::span<char* const> words) {
    const ScratchFile out{"timed-run.out", ""};
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.path().c_str(), O_WRONLY, 0);
    const auto start = std::chrono::steady_clock::now();
    pid_t pid = 0;
    const int error = ::posix_spawnp(&pid, words[0], &actions, nullptr, words.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error{error, std::generic_category(), words[0]};
    }
    int status = 0;
    if (::waitpid(pid, &status, 0) != pid || status != 0) {
        throw std::runtime_error{std::string{words[0]} + " failed"};
    }
    return {std::chrono::steady_clock::now() - start, read_text_file(out.path())};
}

}  // namespace

TimedRun median_run(std::vector<std::string> command, int runs) {
    std::vector<char*> words(command.size() + 1);
    std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
    std::vector<TimedRun> timed(runs);
    std::ranges::generate(timed, [&] { return run_once(words); });
    std::ranges::sort(timed, {}, &TimedRun::wall);
    return timed[timed.size() / 2];
}

ScratchFile::ScratchFile(std::filesystem::path path, std::string_view bytes)
    : path_(std::move(path)) {
    replace_file(path_, bytes);
}

ScratchFile::~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
}

}  // namespace haof::bench
