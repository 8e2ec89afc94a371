// Lets `haofctl profile` set the board's frequencies while it times tasks, and restores the
// machine's settings afterwards.
#pragma once

#include <optional>
#include <vector>

#include "board/linux/settings_journal.hpp"
#include "model/system.hpp"

namespace haof::ctl {

/// Returns why this process cannot set the frequencies of the system's board on this machine, or
/// std::nullopt if it can.
std::optional<std::string> frequency_control_problem(const System& system);

/// Brings one worker core of each cluster online and under the userspace governor. The settings are
/// restored at the end of the scope, or after a kill from the same journal that the daemon uses.
class FrequencyOverride {
public:
    /// Throws while haofd controls the board.
    explicit FrequencyOverride(const System& system);

    [[nodiscard]] const std::vector<CoreIndex>& cores() const { return cores_; }

    /// Sets the cluster of `where` to its step, and the other clusters to their lowest step. That
    /// is the worst case where, as on a TX2, the memory clock follows the fastest cluster.
    void set(Copy where) const;
    /// Returns whether the core really runs at that step. The kernel reports success for a clamped
    /// write, and may throttle at any time.
    [[nodiscard]] bool is_at(Copy where) const;

    /// Restores the machine's settings. Throws if one of them cannot be restored.
    void restore_settings();

private:
    const System& system_;
    SettingsJournal settings_;
    std::vector<CoreIndex> cores_;
};

}  // namespace haof::ctl
