#include "board/linux/cpufreq_policy.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "board/linux/cpus.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {

Cpu policy_of(Cpu cpu, const std::filesystem::path& root) {
    const std::string related =
        read_small_file(cpu_folder(cpu, root) / "cpufreq/related_cpus").value_or("");
    return static_cast<Cpu>(integer_in(related.substr(0, related.find(' '))).value_or(cpu));
}

std::vector<Cpu> one_of_each_policy(std::span<const Cpu> cpus, const std::filesystem::path& root) {
    std::vector<Cpu> chosen;
    std::set<Cpu> policies;
    for (const Cpu cpu : cpus) {
        if (policies.insert(policy_of(cpu, root)).second) {
            chosen.push_back(cpu);
        }
    }
    return chosen;
}

// Some architectures measure scaling_cur_freq. scaling_setspeed is always the record, but only the
// userspace governor shows it.
std::optional<Kilohertz> current_frequency(Cpu cpu, const std::filesystem::path& root) {
    for (const char* const file : {"cpufreq/scaling_setspeed", "cpufreq/scaling_cur_freq"}) {
        if (const std::int64_t value = read_integer(cpu_folder(cpu, root) / file).value_or(0);
            value > 0) {
            return Kilohertz{value};
        }
    }
    return std::nullopt;
}

// Linux 4.4 and 4.9 show a limit as it was set, which may lie between two steps. The record of the
// frequency may be a measurement, a little off its step.
Kilohertz requested_frequency(Cpu cpu, const std::filesystem::path& root) {
    const std::filesystem::path folder = cpu_folder(cpu, root) / "cpufreq";
    const std::int64_t limit = read_integer(folder / "scaling_max_freq").value_or(0);
    std::int64_t present = current_frequency(cpu, root).value_or(Kilohertz{limit}).value;
    const std::string table =
        read_small_file(folder / "scaling_available_frequencies").value_or("");
    std::vector<std::int64_t> steps;
    for (const std::string_view word : words_of(table)) {
        steps.push_back(integer_in(word).value_or(0));
    }
    bool could_be_faster = present < limit;
    if (!steps.empty()) {
        present = std::ranges::min(steps, {}, [&](auto step) { return std::abs(step - present); });
        could_be_faster =
            std::ranges::any_of(steps, [&](auto step) { return step > present && step <= limit; });
    }
    return {could_be_faster ? present
                            : read_integer(folder / "cpuinfo_max_freq").value_or(present)};
}

// The driver decides whether the tunables are the policy's own or the whole machine's.
std::map<std::filesystem::path, std::string> governor_tunables(Cpu cpu, std::string_view governor,
                                                               const std::filesystem::path& root) {
    namespace fs = std::filesystem;
    std::map<fs::path, std::string> tunables;
    for (const fs::path& owner : {cpu_folder(cpu, root), cpu_folder(cpu, root).parent_path()}) {
        for (const fs::path& file : entries_of(owner / "cpufreq" / governor)) {
            std::error_code gone;
            const bool writable =
                (status(file, gone).permissions() & fs::perms::owner_write) != fs::perms::none;
            const std::string value = writable ? read_small_file(file).value_or("") : "";
            if (!value.empty() && value.find('\n') == std::string::npos) {
                tunables.emplace(file, value);
            }
        }
    }
    return tunables;
}

int restore_tunable(const std::filesystem::path& file, std::string_view value) {
    const int error = read_small_file(file) == value ? 0 : write_small_file(file, value);
    return error == ENOENT ? 0 : error;
}

}  // namespace haof::board
