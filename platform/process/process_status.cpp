#include "process/process_status.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline process {
namespace {

/// The text of a stat file after the name, which is the task's choice and may hold any character.
std::string fields_in(const std::string& path) {
    const std::string text = read_small_file(path).value_or("");
    return text.substr(text.rfind(") ") == std::string::npos ? text.size() : text.rfind(") ") + 2);
}

char state_of(const ProcessStatus& process, pid_t thread) {
    return thread == process.pid
               ? process.state
               : fields_in(fmt::format("/proc/{}/task/{}/stat", process.pid, thread))[0];
}

}  // namespace

ProcessStatus status_of(pid_t process) {
    static const Nanos tick = Nanos{std::chrono::seconds{1}} / ::sysconf(_SC_CLK_TCK);
    const std::string text = fields_in(fmt::format("/proc/{}/stat", process));
    const auto fields = words_of(text);
    if (fields.size() < 18) {
        return {process};
    }
    const auto number = [&](std::size_t field) { return integer_in(fields[field]).value_or(0); };
    return {.pid = process,
            .state = fields[0].front(),
            .parent = static_cast<pid_t>(number(1)),
            .session = static_cast<pid_t>(number(3)),
            .reaped_children = number(8) > 0,  // No process lives without a page fault.
            .children_cpu_time = (number(13) + number(14)) * tick,
            .threads = number(17) == 1 ? std::vector{process} : threads_of(process)};
}

std::vector<pid_t> numbered_entries(const std::string& folder) {
    std::vector<pid_t> numbers;
    for (const std::filesystem::path& entry : entries_of(folder)) {
        if (const auto number = integer_in(entry.filename().native())) {
            numbers.push_back(static_cast<pid_t>(*number));
        }
    }
    return numbers;
}

std::vector<pid_t> threads_of(pid_t process) {
    return numbered_entries(fmt::format("/proc/{}/task", process));
}

Nanos own_cpu_time(pid_t process) {
    clockid_t clock = 0;
    return ::clock_getcpuclockid(process, &clock) == 0 ? read_clock(clock) : Nanos{};
}

Nanos cpu_time(std::span<const ProcessStatus> processes) {
    Nanos time{};
    for (const ProcessStatus& process : processes) {
        time += own_cpu_time(process.pid) + process.children_cpu_time;
    }
    return time;
}

std::vector<pid_t> running_threads(std::span<const ProcessStatus> processes) {
    std::vector<pid_t> running;
    for (const ProcessStatus& process : processes) {
        std::ranges::copy_if(process.threads, std::back_inserter(running),
                             [&](pid_t thread) { return state_of(process, thread) == 'R'; });
    }
    return running;
}

bool any_active(std::span<const ProcessStatus> processes) {
    return std::ranges::any_of(processes, [](const ProcessStatus& process) {
        return std::ranges::any_of(process.threads, [&](pid_t thread) {
            const char state = state_of(process, thread);
            return state == 'R' || state == 'D';
        });
    });
}

Nanos time_kept_waiting(pid_t process) {
    const std::string text =
        read_small_file(fmt::format("/proc/{}/schedstat", process)).value_or("");
    const auto fields = words_of(text);
    return Nanos{fields.size() < 2 ? 0 : integer_in(fields[1]).value_or(0)};
}

}  // namespace haof::process
