// Reads the measurements that `haofctl calibrate` fits a profile to. They come from the history,
// from a tegrastats log, or from the traces of the HotSpot thermal simulator.
#pragma once

#include <string>
#include <variant>

#include "analysis/calibration/thermal_trace.hpp"
#include "cli/command.hpp"

namespace haof::ctl {

/// Holds the measurements, and the profile that the fit starts from.
struct Recording {
    std::string source;  ///< "tegrastats", "hotspot", or a history's source
    BoardProfile profile;
    /// A board's log says what its cores did, while HotSpot's traces give only their power.
    std::variant<std::vector<Activity>, ThermalTrace> data;
};

std::vector<Option> recording_options();

/// Reads the files that the options name, or else the history. Throws InputError.
Recording read_recording(const Arguments& arguments);

}  // namespace haof::ctl
