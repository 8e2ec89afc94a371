#include "config/config_diff.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "config/format_profile.hpp"

namespace haof::inline config {
namespace {

constexpr std::size_t most_names_listed = 8;

void add_change_phrase(std::vector<std::string>& parts, std::string_view verb,
                       const std::vector<std::string>& names) {
    if (!names.empty()) {
        parts.push_back(fmt::format(
            "{} {}", verb,
            names.size() > most_names_listed ? counted(names.size(), "task") : listed(names)));
    }
}

}  // namespace

std::vector<std::string> board_changes(const Config& before, const Config& after) {
    const System& was = before.system;
    const System& is = after.system;
    const auto same_cores_in = [&](auto member) {
        return std::ranges::equal(was.cores, is.cores, {}, member, member);
    };
    const std::array<std::pair<const char*, bool>, 6> same{
        {{"profile", format_profile(was.profile) == format_profile(is.profile)},
         {"cores", same_cores_in(&Core::cpu)},
         {"initial_damage", !same_cores_in(&Core::cpu) || same_cores_in(&Core::damage)},
         {"ambient_celsius", was.ambient == is.ambient},
         {"power_off_unused", before.power_off_unused == after.power_off_unused},
         {"lift_rt_throttling", before.lift_rt_throttling == after.lift_rt_throttling}}};
    std::vector<std::string> keys;
    for (const auto& [key, unchanged] : same) {
        if (!unchanged) {
            keys.emplace_back(key);
        }
    }
    return keys;
}

std::string describe_task_changes(const Config& before, const Config& after) {
    std::vector<std::string> added;
    std::vector<std::string> changed;
    std::vector<std::string> removed;
    for (TaskIndex i = 0; i < after.system.tasks.size(); ++i) {
        const Task& task = after.system.tasks[i];
        const std::optional<TaskIndex> old = task_named(before.system, task.name);
        if (!old) {
            added.push_back(in_quotes(task.name));
        } else if (before.system.tasks[*old] != task ||
                   before.programs[*old] != after.programs[i]) {
            changed.push_back(in_quotes(task.name));
        }
    }
    for (const Task& task : before.system.tasks) {
        if (!task_named(after.system, task.name)) {
            removed.push_back(in_quotes(task.name));
        }
    }
    std::vector<std::string> parts;
    add_change_phrase(parts, "added", added);
    add_change_phrase(parts, "changed", changed);
    add_change_phrase(parts, "removed", removed);
    return parts.empty() ? "the tasks are the same" : fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace haof::config
