// Finds and reads the board's thermal zones and power monitors in sysfs, under NVIDIA's kernel or a
// mainline one. It rejects readings that cannot be true. `root` stands for "/" in tests.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "control/records.hpp"

namespace haof::inline board {

struct ThermalZone {
    std::string type;
    std::filesystem::path folder;
};

/// Returns the zones that measure a temperature.
std::vector<ThermalZone> thermal_zones(const std::filesystem::path& root = "/");

bool is_tx2(const std::filesystem::path& root = "/");

/// Finds a zone by its type. On a TX2 under a mainline kernel, NVIDIA's names for the clusters'
/// zones are accepted too.
std::optional<ThermalZone> zone_called(std::string_view type,
                                       const std::filesystem::path& root = "/");

/// Reads the thermal zone of one type, whatever number it has at the moment.
class ThermalSensor {
public:
    explicit ThermalSensor(std::string type, std::filesystem::path root = "/");

    /// Returns std::nullopt for an error, an impossible value, or a leap that the next reading has
    /// yet to confirm: one false peak would count as a thermal cycle for the life of the board. It
    /// adds an event when the sensor starts to fail, and one when it works again.
    std::optional<Kelvin> read(std::vector<Event>& events);

    /// Returns why the last reading failed, or an empty string.
    [[nodiscard]] const std::string& last_error() const { return last_error_; }

private:
    /// Reads the zone, and sets or clears last_error_.
    std::optional<Kelvin> measure();

    std::string type_;
    std::filesystem::path root_;
    std::optional<ThermalZone> zone_;
    std::optional<Kelvin> previous_;
    std::string last_error_;
};

/// Reads a channel of an INA3221 power monitor. NVIDIA's driver gives its power, and mainline's
/// only the voltage and the current.
struct PowerRail {
    /// These files hold thousandths, and the product of their values is the power.
    std::vector<std::filesystem::path> factors;

    /// Returns std::nullopt for an error or an impossible value.
    [[nodiscard]] std::optional<double> watts() const;
};

std::optional<PowerRail> find_power_rail(std::string_view name,
                                         const std::filesystem::path& root = "/");

}  // namespace haof::board
