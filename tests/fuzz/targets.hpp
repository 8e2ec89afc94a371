// The table of fuzz targets, and the checks that they share. entry.cpp runs a target under
// libFuzzer, and seeds_test.cpp runs them all on their seeds.
#pragma once

#include <span>
#include <string_view>

#include "model/system.hpp"

namespace haof::fuzz {

/// Names a parser, with checks of what it returns. Its seeds are in seeds/NAME.
struct Target {
    std::string_view name;
    void (*parse)(std::string_view bytes);
};

std::span<const Target> all_targets();

/// Returns false if the input is refused with a proper InputError. Any exception that escapes from
/// this function is a bug.
bool accepts(const Target& target, std::string_view bytes);

/// Throws std::logic_error unless it `holds`.
void require(bool holds, const char* claim);

/// Returns the TX2's profile whatever the name, so that no input can make a target open a file.
BoardProfile the_profile(const std::string& name = "");

// settings.cpp
void try_times(std::string_view bytes);
void try_config(std::string_view bytes);
void try_profile(std::string_view bytes);
void try_model(std::string_view bytes);
void try_flux(std::string_view bytes);

// tables.cpp
void try_log(std::string_view bytes);
void try_hotspot(std::string_view bytes);
void try_caliper(std::string_view bytes);
void try_csv(std::string_view bytes);
void try_steps(std::string_view bytes);

// task_sets.cpp
void try_tgff(std::string_view bytes);
void try_graphs(std::string_view bytes);
void try_layers(std::string_view bytes);
void try_rt_app(std::string_view bytes);

// protocols.cpp
void try_control(std::string_view bytes);
void try_task(std::string_view bytes);
void try_wear_backup(std::string_view bytes);

}  // namespace haof::fuzz
