// Runs the circuit simulator ngspice as child processes, several at once, for `haof-design
// soft-errors characterize`.

#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "base/units.hpp"
#include "soft_errors/circuits.hpp"

namespace haof::design {

struct NgspiceOptions {
    std::string program = "ngspice";
    std::size_t jobs = 1;                       ///< how many processes run at once
    Nanos timeout = std::chrono::seconds{60};   ///< for one simulation point
    std::filesystem::path card_folder;          ///< where the card's own includes are, or empty
    std::optional<std::filesystem::path> keep;  ///< a folder in which to leave the netlists
};

/// The callback for each point that has finished. It also gets what ngspice printed.
using PointDone = std::function<void(SimulationPoint, std::string_view)>;

/// Returns the critical charges at each point, from one ngspice process each. Throws at the first
/// that fails, and leaves no process behind.
std::vector<PerComponent> run_ngspice(const Technology& technology,
                                      std::span<const SimulationPoint> points,
                                      const NgspiceOptions& options, const PointDone& done);

}  // namespace haof::design
