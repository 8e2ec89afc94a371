#include "board/linux/sensors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/format.hpp"
#include "posix/error_codes.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline board {
namespace {

/// This range is wider than any Jetson's operating range. A powered-off zone reads -256 C.
constexpr double lowest_celsius = -65;
constexpr double highest_celsius = 135;
constexpr double largest_leap_kelvin = 20;

constexpr double most_rail_watts = 1000;

/// The PMIC's zone is an alarm flag that reads as a plausible 50 C or 100 C.
bool is_measurement(std::string_view type) {
    return type != "PMIC-Die";
}

std::string_view mainline_name(std::string_view type) {
    if (type == "BCPU-therm") {
        return "cpu-thermal";
    }
    return type == "MCPU-therm" ? "aux-thermal" : type;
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

// No model string says "TX2": NVIDIA's own scripts look for the SoC too.
bool is_tx2(const std::filesystem::path& root) {
    return read_small_file(root / "proc/device-tree/compatible").value_or("").find("tegra186") !=
           std::string::npos;
}

std::optional<ThermalZone> zone_called(std::string_view type, const std::filesystem::path& root) {
    const std::vector<ThermalZone> zones = thermal_zones(root);
    auto zone = std::ranges::find(zones, type, &ThermalZone::type);
    if (zone == zones.end() && is_tx2(root)) {
        zone = std::ranges::find(zones, mainline_name(type), &ThermalZone::type);
    }
    return zone == zones.end() ? std::nullopt : std::optional{*zone};
}

ThermalSensor::ThermalSensor(std::string type, std::filesystem::path root)
    : type_(std::move(type)), root_(std::move(root)) {}

std::optional<Kelvin> ThermalSensor::read(std::vector<Event>& events) {
    const bool was_working = last_error_.empty();
    const std::optional<Kelvin> measured = measure();
    if (!measured) {
        if (was_working) {
            events.push_back({Severity::warning, "sensor_failed",
                              fmt::format("thermal zone {} {}; the heat model stands in for it",
                                          type_, last_error_)});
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

std::optional<Kelvin> ThermalSensor::measure() {
    if (!zone_ || read_small_file(zone_->folder / "type") != zone_->type) {
        zone_ = zone_called(type_, root_);
    }
    if (!zone_) {
        last_error_ = "does not exist";
        return std::nullopt;
    }
    const std::optional<std::string> text = read_small_file(zone_->folder / "temp");
    if (!text) {
        last_error_ = fmt::format("cannot be read ({})", error_text(errno));
        return std::nullopt;
    }
    const std::optional<std::int64_t> millidegrees = integer_in(*text);
    const double celsius = static_cast<double>(millidegrees.value_or(0)) / 1000;
    if (!millidegrees || celsius < lowest_celsius || celsius > highest_celsius) {
        last_error_ =
            fmt::format("gives the impossible value \"{}\"", printable(text->substr(0, 20)));
        return std::nullopt;
    }
    last_error_.clear();
    return Kelvin::from_celsius(celsius);
}

std::optional<double> PowerRail::watts() const {
    double product = 1;
    for (const std::filesystem::path& file : factors) {
        const std::int64_t thousandths = read_integer(file).value_or(-1);
        if (thousandths < 0) {
            return std::nullopt;
        }
        product *= static_cast<double>(thousandths) / 1000;
    }
    return product <= most_rail_watts ? std::optional{product} : std::nullopt;
}

std::optional<PowerRail> find_power_rail(std::string_view name, const std::filesystem::path& root) {
    for (const std::filesystem::path& chip : entries_of(root / "sys/class/hwmon")) {
        const bool is_monitor = read_small_file(chip / "name") == "ina3221";
        for (int channel = 1; is_monitor && channel <= 3; ++channel) {
            if (read_small_file(chip / fmt::format("in{}_label", channel)) == name) {
                return PowerRail{{chip / fmt::format("in{}_input", channel),
                                  chip / fmt::format("curr{}_input", channel)}};
            }
        }
    }
    for (const std::filesystem::path& chip : entries_of(root / "sys/bus/i2c/drivers/ina3221x")) {
        for (const std::filesystem::path& device : entries_of(chip, "iio")) {
            for (int channel = 0; channel < 3; ++channel) {
                if (read_small_file(device / fmt::format("rail_name_{}", channel)) == name) {
                    return PowerRail{{device / fmt::format("in_power{}_input", channel)}};
                }
            }
        }
    }
    return std::nullopt;
}

}  // namespace haof::board
