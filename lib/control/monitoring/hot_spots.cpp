#include "control/monitoring/hot_spots.hpp"

#include <fmt/core.h>

#include "control/planning/active_set.hpp"

namespace haof::inline control {
namespace {

/// This excess is well above a sensor's error, and above what a TX2's core gains from a full load.
constexpr double least_excess_kelvin = 5;
/// Taking its work away cools a core a little, which must not bring the work back.
constexpr double hysteresis_kelvin = 2;

Event change_event(const Core& core, bool hot) {
    if (!hot) {
        return {Severity::info, "hot_spot", fmt::format("cpu {} is no longer a hot spot", core.cpu),
                core.cpu};
    }
    return {Severity::warning, "hot_spot",
            fmt::format("cpu {} is too hot while others are cooler; it gets no tasks if they fit "
                        "elsewhere",
                        core.cpu),
            core.cpu};
}

}  // namespace

std::vector<Event> HotSpots::review(const System& system, const BoardReading& reading) {
    std::vector<Event> events;
    for (CoreIndex i = 0; i < hot_.size(); ++i) {
        const std::optional<Kelvin> measured = reading.cores[i].temperature;
        if (!measured) {
            continue;
        }
        const double slack = hot_[i] ? hysteresis_kelvin : 0;
        const bool hot = measured->value + slack > system.max_temperature.value &&
                         system.cores[i].sensor_offset_kelvin + slack > least_excess_kelvin;
        if (hot != hot_[i]) {
            hot_[i] = hot;
            events.push_back(change_event(system.cores[i], hot));
        }
    }
    return events;
}

std::vector<CoreIndex> HotSpots::avoided(const System& system,
                                         const std::vector<CoreIndex>& cores) const {
    std::vector<CoreIndex> cooler = cores;
    if (std::erase_if(cooler, [&](CoreIndex core) { return hot_[core]; }) == 0) {
        return cores;
    }
    return admit_tasks(system, cooler).tasks.size() == system.tasks.size() ? cooler : cores;
}

}  // namespace haof::control
