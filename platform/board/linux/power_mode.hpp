// Works out what the board's power mode allows. NVIDIA's nvpmodel holds a cluster down only by
// switching it off, so a cluster that comes on again has no limit of its own, and must keep to that
// of the others.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "control/reading.hpp"

namespace haof::inline board {

/// Returns nvpmodel's record of its mode, such as "pmode:0001", or an empty string. `root` stands
/// for "/" in tests.
std::string nvpmodel_mode(const std::filesystem::path& root = "/");

/// The mode is known by its effect on the clocks, so a cap that the operator wrote by hand counts
/// too, and so does thermal throttling for as long as it lasts.
class PowerMode {
public:
    /// The CPUs that are offline now, and those that haofd has `switched_on`, are taken to have
    /// been switched off by the mode.
    explicit PowerMode(BoardProfile profile, const std::set<Cpu>& switched_on = {},
                       std::filesystem::path root = "/");

    /// Reads the limits again, and starts afresh if nvpmodel has changed the mode.
    void update();

    /// Returns the fastest frequency that the mode leaves to the clusters that it has on. Returns
    /// std::nullopt unless that is low enough to be meant to save power.
    [[nodiscard]] std::optional<Kilohertz> cap() const { return cap_; }

    /// Returns the highest step that haofd allows the cluster, beyond what the kernel enforces.
    [[nodiscard]] StepIndex ceiling(ClusterIndex cluster) const;

    /// Lowers the reading's ceilings to ceiling(). An offline core gets the one that it would have.
    void limit(const System& system, BoardReading& reading) const;

private:
    void find_off_clusters(const std::set<Cpu>& switched_on);
    /// Returns the kernel's limit, or std::nullopt if the cluster is offline.
    [[nodiscard]] std::optional<StepIndex> kernel_ceiling(const Cluster& cluster) const;

    BoardProfile profile_;
    std::filesystem::path root_;
    std::string mode_;
    std::set<ClusterIndex> off_clusters_;
    std::optional<Kilohertz> cap_;
};

}  // namespace haof::board
