// The input file of `haof-design mitigate`. It describes an application as a tree of tasks,
// modules, accelerators and instructions, each with its own protection, above layers of the system
// stack that mask faults.

#pragma once

#include <string>

#include "design/mitigation/methods.hpp"

namespace haof::design {

/// A layer of the system stack, which every fault must pass to become an error.
struct Layer {
    std::string name;
    double masking = 0;   ///< the share of the faults reaching it that have no effect anyway
    double coverage = 0;  ///< the share of the rest that its own method corrects
    // The layer's method adds these shares to the time, the area and the power.
    double time_overhead = 0;
    double area_overhead = 0;
    double power_overhead = 0;

    [[nodiscard]] double passed_share() const { return (1 - masking) * (1 - coverage); }
};

enum class PartKind : std::uint8_t { application, task, module, accelerator, instruction };
inline constexpr std::array<std::string_view, 5> part_kind_names{"application", "task", "module",
                                                                 "accelerator", "instruction"};

inline constexpr std::size_t max_parts = 1000;

/// A node of the application's tree. It has a time of its own, or else parts that run one after the
/// other.
struct Part {
    std::string name;
    PartKind kind = PartKind::application;
    Seconds time{};
    std::vector<Part> parts;
    std::uint64_t count = 1;  ///< how often it runs, each time under its own protection
    Protection protection;

    // Each of these is inherited from the enclosing part, unless the file gives it.
    double faults_per_s = 0;
    double vulnerability = 1;
    double area = 1;
    double watts = 1;
};

struct LayeredModel {
    std::vector<Layer> layers;  ///< from the lowest up
    Part application;
    Seconds deadline = forever;
};

/// Parses the TOML form. Throws InputError, which names the line.
LayeredModel parse_layered_model(std::string_view text, std::string_view file);

}  // namespace haof::design
