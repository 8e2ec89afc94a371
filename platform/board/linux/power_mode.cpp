#include "board/linux/power_mode.hpp"

#include <algorithm>

#include "board/linux/cpus.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

/// The TX2's default mode caps at 2000 MHz, which may round down to 92% of the top step. The modes
/// that save power cap at 70% or less.
constexpr double power_saving_speed = 0.9;

}  // namespace

// The rest of the line is the fan's mode.
std::string nvpmodel_mode(const std::filesystem::path& root) {
    const std::string status = read_small_file(root / "var/lib/nvpmodel/status").value_or("");
    return status.substr(0, status.find_first_of(" \n"));
}

PowerMode::PowerMode(BoardProfile profile, const std::set<Cpu>& switched_on,
                     std::filesystem::path root)
    : profile_(std::move(profile)), root_(std::move(root)), mode_(nvpmodel_mode(root_)) {
    find_off_clusters(switched_on);
    update();
}

void PowerMode::update() {
    if (std::string mode = nvpmodel_mode(root_); mode != mode_) {
        mode_ = std::move(mode);
        find_off_clusters({});
    }
    cap_.reset();
    for (ClusterIndex index = 0; index < profile_.clusters.size(); ++index) {
        const Cluster& cluster = profile_.clusters[index];
        const auto step = off_clusters_.contains(index) ? std::nullopt : kernel_ceiling(cluster);
        if (step && relative_speed(cluster, *step) < power_saving_speed) {
            const Kilohertz frequency = cluster.steps[*step].frequency;
            cap_ = std::min(cap_.value_or(frequency), frequency);
        }
    }
}

StepIndex PowerMode::ceiling(ClusterIndex cluster) const {
    return cap_ && off_clusters_.contains(cluster) ? step_at_most(profile_.clusters[cluster], *cap_)
                                                   : profile_.clusters[cluster].top_step();
}

void PowerMode::limit(const System& system, BoardReading& reading) const {
    for (CoreIndex index = 0; index < system.cores.size(); ++index) {
        CoreReading& core = reading.cores[index];
        if (!core.usable) {
            core.ceiling_step =
                kernel_ceiling(cluster_of(system, index)).value_or(core.ceiling_step);
        }
        // No write can take a clock under the kernel's floor.
        core.ceiling_step = std::min(
            core.ceiling_step, std::max(ceiling(system.cores[index].cluster), core.floor_step));
    }
}

void PowerMode::find_off_clusters(const std::set<Cpu>& switched_on) {
    off_clusters_.clear();
    for (ClusterIndex index = 0; index < profile_.clusters.size(); ++index) {
        if (std::ranges::all_of(profile_.clusters[index].cpus, [&](Cpu cpu) {
                return switched_on.contains(cpu) || !is_online(cpu, root_);
            })) {
            off_clusters_.insert(index);
        }
    }
}

std::optional<StepIndex> PowerMode::kernel_ceiling(const Cluster& cluster) const {
    const auto cpu =
        std::ranges::find_if(cluster.cpus, [&](Cpu each) { return is_online(each, root_); });
    const auto limit = cpu == cluster.cpus.end()
                           ? std::nullopt
                           : read_integer(cpu_folder(*cpu, root_) / "cpufreq/scaling_max_freq");
    return limit ? std::optional{step_at_most(cluster, {*limit})} : std::nullopt;
}

}  // namespace haof::board
