#include "config/parse_cores.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "base/suggest.hpp"

namespace haof::inline config {
namespace {

std::string choose_among(std::span<const Core> cores) {
    std::vector<std::string> cpus;
    for (const Core& core : cores) {
        cpus.push_back(std::to_string(core.cpu));
    }
    return "choose " + listed(cpus, "or");
}

std::vector<Core> possible_workers(const BoardProfile& profile) {
    std::vector<Core> cores = worker_cores_of(profile);
    std::ranges::sort(cores, {}, &Core::cpu);
    return cores;
}

std::vector<Core> chosen_workers(const TomlValue& list, const BoardProfile& profile,
                                 std::span<const Core> possible) {
    std::vector<Core> cores;
    for (const TomlValue& item : list.items()) {
        const auto cpu = static_cast<Cpu>(item.integer(cpu_bounds));
        if (cpu == profile.housekeeping_cpu) {
            item.refuse(fmt::format("cpu {} is the housekeeping CPU, where haofd runs", cpu),
                        choose_among(possible));
        }
        const auto core = std::ranges::find(possible, cpu, &Core::cpu);
        if (core == possible.end()) {
            item.refuse(fmt::format("profile {} has no cpu {}", in_quotes(profile.name), cpu),
                        choose_among(possible));
        }
        if (std::ranges::count(cores, cpu, &Core::cpu) > 0) {
            item.refuse(fmt::format("cpu {} is listed twice", cpu), "list it once");
        }
        cores.push_back(*core);
    }
    std::ranges::sort(cores, {}, &Core::cpu);
    return cores;
}

}  // namespace

std::vector<Core> parse_worker_cores(const TomlValue& board, const BoardProfile& profile) {
    const std::vector<Core> possible = possible_workers(profile);
    if (possible.empty()) {
        board.section("profile").refuse(
            fmt::format("profile {} has only the housekeeping CPU", in_quotes(profile.name)),
            "add a CPU to it, or remove its housekeeping_cpu");
    }
    const TomlValue* list = board.find("cores");
    return list != nullptr ? chosen_workers(*list, profile, possible) : possible;
}

CoreIndex worker_core_named(const TomlValue& setting, const System& system, Cpu cpu) {
    const std::optional<CoreIndex> core = core_with_cpu(system, cpu);
    if (!core) {
        setting.refuse(fmt::format("cpu {} is not a worker core", cpu), choose_among(system.cores));
    }
    return *core;
}

}  // namespace haof::config
