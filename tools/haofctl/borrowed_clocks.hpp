#pragma once

#include <optional>
#include <vector>

#include "linux/machine_settings.hpp"
#include "model/system.hpp"

namespace haof::ctl {

/// Why this process cannot set the frequencies of the system's board here, if it cannot.
std::optional<std::string> obstacle_to_borrowing(const System& system);

/// One worker core of each cluster, online and under the userspace governor. The settings go back
/// at the end of the scope, and after a kill through the daemon's own journal.
class BorrowedClocks {
public:
    /// Throws while haofd controls the board.
    explicit BorrowedClocks(const System& system);

    [[nodiscard]] const std::vector<CoreIndex>& cores() const { return cores_; }

    /// The other clusters go to their lowest step. That is the worst case where, as on a TX2, the
    /// memory clock follows the fastest cluster.
    void set(Copy where) const;
    /// The kernel reports success for a clamped write, and may throttle at any time.
    [[nodiscard]] bool stands_at(Copy where) const;

    /// Throws if a setting would not go back.
    void give_back();

private:
    const System& system_;
    MachineSettings settings_;
    std::vector<CoreIndex> cores_;
};

}  // namespace haof::ctl
