#pragma once

#include <map>

#include "control/reading.hpp"
#include "linux/cpus.hpp"
#include "linux/sensors.hpp"

namespace haof {

/// The steps that the limits in force leave open.
StepRange open_steps(const Cluster& cluster, Cpu cpu);

/// After a hot-plug the kernel's record of a frequency is a measurement, a little off its step.
StepIndex nearest_step(const Cluster& cluster, Kilohertz frequency);

/// Nothing without cpufreq.
std::optional<StepIndex> present_step(const Cluster& cluster, Cpu cpu);

/// Reads a Linux board, changes nothing, and says what has changed since the last reading.
class Instruments {
public:
    explicit Instruments(System system);

    BoardReading read();

    /// The core is offline on purpose, so the next reading does not report that as a change.
    void expect_offline(CoreIndex core) { last_[core].usable = false; }

private:
    void compare(BoardReading& reading) const;

    System system_;
    std::map<ClusterIndex, Thermometer> thermometers_;
    std::optional<PowerRail> power_rail_;
    LoadMeter load_;
    std::vector<CoreReading> last_;
    std::optional<RtThrottle> last_throttle_;
};

}  // namespace haof
