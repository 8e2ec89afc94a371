#include "board/linux/cpus.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <thread>

#include "posix/sysfs_io.hpp"
#include "posix/wakeup.hpp"

namespace haof::inline board {
namespace {

constexpr std::int64_t fewest_ticks = 20;

std::optional<Cpu> number_after_cpu(std::string_view name) {
    const auto number = name.starts_with("cpu") ? integer_in(name.substr(3)) : std::nullopt;
    return number ? std::optional{static_cast<Cpu>(*number)} : std::nullopt;
}

}  // namespace

std::filesystem::path cpu_folder(Cpu cpu, const std::filesystem::path& root) {
    return root / fmt::format("sys/devices/system/cpu/cpu{}", cpu);
}

std::vector<Cpu> present_cpus(const std::filesystem::path& root) {
    std::vector<Cpu> cpus;
    for (const std::filesystem::path& entry : entries_of(cpu_folder(0, root).parent_path())) {
        if (const std::optional<Cpu> cpu = number_after_cpu(entry.filename().native())) {
            cpus.push_back(*cpu);
        }
    }
    std::ranges::sort(cpus);
    return cpus;
}

// A core that cannot be switched off has no such file.
bool is_online(Cpu cpu, const std::filesystem::path& root) {
    std::error_code unreadable;
    return read_integer(cpu_folder(cpu, root) / "online")
               .value_or(exists(cpu_folder(cpu, root), unreadable) ? 1 : 0) == 1;
}

int set_online(Cpu cpu, bool online) {
    const int error = write_small_file(cpu_folder(cpu) / "online", online ? "1" : "0");
    if (is_online(cpu) == online) {
        return 0;
    }
    return error == 0 ? EIO : error;
}

// The thread that is tried is moved back before it wakes, so it never waits behind a task.
bool can_pin_to(Cpu cpu) {
    const Wakeup done;
    std::thread sleeper{[&] { done.wait(); }};
    cpu_set_t home;
    cpu_set_t there;
    ::pthread_getaffinity_np(sleeper.native_handle(), sizeof home, &home);
    CPU_ZERO(&there);
    CPU_SET(cpu, &there);
    const bool pinned =
        ::pthread_setaffinity_np(sleeper.native_handle(), sizeof there, &there) == 0;
    ::pthread_setaffinity_np(sleeper.native_handle(), sizeof home, &home);
    done.notify();
    sleeper.join();
    return pinned;
}

std::map<Cpu, double> LoadMeter::measure(std::string_view proc_stat) {
    std::map<Cpu, double> shares;
    for (const std::string_view line : words_of(proc_stat, "\n")) {
        const std::vector<std::string_view> fields = words_of(line);
        const std::optional<Cpu> cpu =
            fields.size() > 7 ? number_after_cpu(fields[0]) : std::nullopt;
        if (!cpu) {
            continue;
        }
        const auto ticks = [&](std::size_t field) { return integer_in(fields[field]).value_or(0); };
        const std::int64_t busy = ticks(1) + ticks(2) + ticks(3) + ticks(6) + ticks(7);
        const Ticks now{busy, busy + ticks(4) + ticks(5)};
        Ticks& last = last_.try_emplace(*cpu, now).first->second;
        if (now.all - last.all >= fewest_ticks) {
            const double share =
                static_cast<double>(now.busy - last.busy) / static_cast<double>(now.all - last.all);
            shares[*cpu] = std::clamp(share, 0.0, 1.0);
            last = now;
        } else if (now.all < last.all) {
            last = now;
        }
    }
    return shares;
}

}  // namespace haof::board
