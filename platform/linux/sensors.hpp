#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "control/records.hpp"

namespace haof {

struct ThermalZone {
    std::string type;
    std::filesystem::path folder;
};

/// Those that measure something. `root` stands for "/" in tests.
std::vector<ThermalZone> thermal_zones(const std::filesystem::path& root = "/");

/// The thermal zone of one type, whatever number it has at the moment.
class Thermometer {
public:
    explicit Thermometer(std::string type, std::filesystem::path root = "/");

    /// Nothing for an error, an impossible value, or a leap that the next reading has yet to
    /// confirm: one false peak would count as a thermal cycle for the life of the board.
    /// `events` gets one when it starts to fail, and one when it works again.
    std::optional<Kelvin> read(std::vector<Event>& events);

    /// Why the last reading failed, or empty.
    [[nodiscard]] const std::string& trouble() const { return trouble_; }

private:
    /// Sets trouble_.
    std::optional<Kelvin> measure();

    std::string type_;
    std::filesystem::path root_;
    std::filesystem::path folder_;
    std::optional<Kelvin> previous_;
    std::string trouble_;
};

/// The file that gives an INA3221 rail's power in milliwatts, under NVIDIA's driver.
std::optional<std::filesystem::path> find_power_rail(std::string_view name,
                                                     const std::filesystem::path& root = "/");

}  // namespace haof
