// Chooses, parses and describes a Platform, which says how many processors of each kind a design
// may use.

#pragma once

#include "design/graphs/application.hpp"

namespace haof::design {

/// Sets the default platform, which has one processor of each kind. More than eight kinds are taken
/// for a catalogue, as in the E3S benchmarks. The platform then has two processors of each of the
/// two kinds that suit the tasks best, and one of any other kind that a task needs.
void choose_platform(Application& application);

/// Parses a list such as "proc6=2,proc13", in which a table's index may stand for its name. Throws
/// InputError with the cause and the remedy, to which the caller adds the place.
Platform parse_platform(const Application& application, std::string_view text);

/// Returns the text that parse_platform() reads.
std::string format_platform(const Application& application, const Platform& platform);

std::size_t processor_count(const Platform& platform);
double price_of(const Application& application, const Platform& platform);

/// Returns how many of the platform's processors can run the task.
std::size_t hosts_for(const GraphTask& task, const Platform& platform);

}  // namespace haof::design
