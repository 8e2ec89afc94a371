#include "linux/sensors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "posix/failure.hpp"
#include "posix/small_file.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

/// Wider than any Jetson's operating range. A powered-off zone reads -256 C.
constexpr double lowest_celsius = -65;
constexpr double highest_celsius = 135;
constexpr double largest_leap_kelvin = 20;

/// The PMIC's zone is an alarm flag that reads as a plausible 50 C or 100 C.
bool is_measurement(std::string_view type) {
    return type != "PMIC-Die";
}

}  // namespace

std::vector<ThermalZone> thermal_zones(const std::filesystem::path& root) {
    std::vector<ThermalZone> zones;
    for (const std::filesystem::path& folder :
         entries_of(root / "sys/class/thermal", "thermal_zone")) {
        if (const auto type = read_small_file(folder / "type"); type && is_measurement(*type)) {
            zones.push_back({*type, folder});
        }
    }
    return zones;
}

Thermometer::Thermometer(std::string type, std::filesystem::path root)
    : type_(std::move(type)), root_(std::move(root)) {}

std::optional<Kelvin> Thermometer::read(std::vector<Event>& events) {
    const bool was_working = trouble_.empty();
    const std::optional<Kelvin> measured = measure();
    if (!measured) {
        if (was_working) {
            events.push_back({Severity::warning, "sensor_failed",
                              fmt::format("thermal zone {} {}; the heat model stands in for it",
                                          type_, trouble_)});
        }
        return std::nullopt;
    }
    if (!was_working) {
        events.push_back(
            {Severity::info, "sensor_back", fmt::format("thermal zone {} works again", type_)});
    }
    const Kelvin previous = std::exchange(previous_, measured).value_or(*measured);
    return std::abs(measured->value - previous.value) > largest_leap_kelvin ? std::nullopt
                                                                            : measured;
}

std::optional<Kelvin> Thermometer::measure() {
    if (folder_.empty() || read_small_file(folder_ / "type") != type_) {
        const std::vector<ThermalZone> zones = thermal_zones(root_);
        const auto zone = std::ranges::find(zones, type_, &ThermalZone::type);
        folder_ = zone == zones.end() ? "" : zone->folder;
    }
    if (folder_.empty()) {
        trouble_ = "does not exist";
        return std::nullopt;
    }
    const std::optional<std::string> text = read_small_file(folder_ / "temp");
    if (!text) {
        trouble_ = fmt::format("cannot be read ({})", error_text(errno));
        return std::nullopt;
    }
    const std::optional<std::int64_t> millidegrees = integer_in(*text);
    const double celsius = static_cast<double>(millidegrees.value_or(0)) / 1000;
    if (!millidegrees || celsius < lowest_celsius || celsius > highest_celsius) {
        trouble_ = fmt::format("gives the impossible value \"{}\"", printable(text->substr(0, 20)));
        return std::nullopt;
    }
    trouble_.clear();
    return Kelvin::from_celsius(celsius);
}

std::optional<std::filesystem::path> find_power_rail(std::string_view name,
                                                     const std::filesystem::path& root) {
    for (const std::filesystem::path& chip : entries_of(root / "sys/bus/i2c/drivers/ina3221x")) {
        for (const std::filesystem::path& device : entries_of(chip, "iio")) {
            for (int channel = 0; channel < 3; ++channel) {
                if (read_small_file(device / fmt::format("rail_name_{}", channel)) == name) {
                    return device / fmt::format("in_power{}_input", channel);
                }
            }
        }
    }
    return std::nullopt;
}

}  // namespace haof
