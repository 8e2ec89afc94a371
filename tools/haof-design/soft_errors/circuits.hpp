// Writes the SPICE netlist of an SRAM cell, a latch and a logic gate under a particle strike, and
// reads ngspice's output for it. The netlist itself searches for each cell's critical charge, which
// is the least charge that upsets it. ngspice.hpp runs the simulator.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "design/learning/cross_layer.hpp"

namespace haof::design {

/// The transistors that the cells are built of.
struct Technology {
    std::string card;  ///< the text of a SPICE model card
    std::string nmos;  ///< the names of its two models
    std::string pmos;
    double length_nm = 65;  ///< the length of every gate; widths and wires scale with it
};

Technology generic_technology();

/// Returns the name in the card's first `.model NAME type`, if it has one. `type` is "nmos" or
/// "pmos".
std::optional<std::string> first_model(std::string_view card, std::string_view type);

/// Returns the area of the drain on which each cell is struck.
PerComponent sensitive_areas_um2(const Technology& technology);

struct SimulationPoint {
    double volts = 0;
    double celsius = 0;
};

/// The netlist includes the card from a file of this name.
inline constexpr std::string_view card_file_name = "haof-transistors.lib";

std::string netlist(const Technology& technology, SimulationPoint point);

/// Returns the first line in which ngspice says that it ignored a part of the card, if there is
/// one.
std::optional<std::string> model_card_warning(std::string_view output);

/// Returns the critical charges in what ngspice printed for that netlist. Throws InputError, with
/// the cause only, if there are none to be trusted.
PerComponent critical_charges_fc(std::string_view output);

}  // namespace haof::design
