// Takes a BoardReading from a real Linux board: temperatures, power, load, online cores and
// frequency limits. Both the controlling and the observing board read through it, on the control
// thread.
#pragma once

#include <map>

#include "board/linux/cpus.hpp"
#include "board/linux/sensors.hpp"
#include "control/reading.hpp"

namespace haof::inline board {

/// Returns the steps that the kernel's present limits allow.
StepRange open_steps(const Cluster& cluster, Cpu cpu);

/// Returns the step that the CPU is at, or std::nullopt if it has no cpufreq.
std::optional<StepIndex> present_step(const Cluster& cluster, Cpu cpu);

/// Reads a Linux board without changing it, and adds an event for each change since the last
/// reading.
class BoardReader {
public:
    explicit BoardReader(System system);

    BoardReading read();

    /// The core is offline on purpose, so the next reading does not report that as a change.
    void expect_offline(CoreIndex core) { last_[core].usable = false; }

private:
    void add_change_events(BoardReading& reading) const;

    System system_;
    std::map<ClusterIndex, ThermalSensor> sensors_;
    std::optional<PowerRail> power_rail_;
    LoadMeter load_;
    std::vector<CoreReading> last_;
    std::optional<RtThrottle> last_throttle_;
};

}  // namespace haof::board
