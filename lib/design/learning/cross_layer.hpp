// Derives a chip's soft-error rate from the critical charges of three kinds of cell. haof-design
// turns circuit simulations into training samples with it. Equation numbers are those of Li, Wei,
// Zhou, Chen and Hu.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace haof::inline learning {

inline constexpr std::size_t component_count = 3;

/// Holds one number each for an SRAM cell, a latch and a logic gate.
using PerComponent = std::array<double, component_count>;

inline constexpr std::array<std::string_view, component_count> component_names{"sram", "latch",
                                                                               "logic"};

/// The defaults for `share` and `avf`, the architectural vulnerability factor, are the paper's.
struct CrossLayerModel {
    PerComponent share{0.775, 0.025, 0.2};  ///< r, the share of the chip's cells
    PerComponent avf{0.1, 0.15, 0.08};      ///< the share of upsets that matter
    PerComponent area_um2{};                ///< S, the area of one cell's sensitive drain
    PerComponent collection_fc{};           ///< Qs, the charge collection efficiency
    /// This is the paper's a: the upsets per particle through the drain, if any charge were enough.
    /// It is an assumption, which cancels out once the rate is scaled to a device's cross-section.
    double upsets_per_particle = 2.2e-5;

    /// Returns the rate of one cell (Eq. 1 and 2).
    [[nodiscard]] double component_rate_per_s(std::size_t component, double charge_fc,
                                              double flux) const;
    /// Returns the rate of the chip's mean cell (Eq. 3).
    [[nodiscard]] double system_rate_per_s(const PerComponent& charges_fc, double flux) const;
    /// Returns the critical charge of the whole chip (Eq. 14).
    [[nodiscard]] double system_charge_fc(const PerComponent& charges_fc) const;
};

}  // namespace haof::learning
