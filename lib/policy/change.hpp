#pragma once

// The steps that policies are made of. Each keeps the rules on modes and frequencies, and gives
// nothing where it does not apply. Deadlines and temperature are for a Draft to check.

#include <optional>
#include <string>

#include "policy/parts.hpp"
#include "policy/policy.hpp"

namespace haof {

struct Change {
    DecisionKind kind = DecisionKind::reassign;
    CoreIndex core = 0;        ///< the core that it is made for
    std::optional<Part> part;  ///< nothing where it is about the core's whole frequency domain
    Plan plan;                 ///< the result
};

/// What one change of frequency acts on: a part, or else the core's whole frequency domain.
struct Knob {
    CoreIndex core = 0;
    std::optional<Part> part;
};

/// The part's own knob, or its cluster's where that has one frequency.
Knob knob_of(const System& system, const Plan& plan, Part part);

/// Coarse to fine: the whole domain, then each part of the core that has a frequency of its own.
std::vector<Knob> knobs_of(const System& system, const Plan& plan, CoreIndex core);

/// To `step`, or the nearest usable one.
std::optional<Change> set_to(const System& system, const Plan& plan, Knob knob, StepIndex step);
std::optional<Change> at_full_speed(const System& system, const Plan& plan, Knob knob);
std::optional<Change> one_step_up(const System& system, const Plan& plan, Knob knob);
std::optional<Change> one_step_down(const System& system, const Plan& plan, Knob knob);

/// What happens where a core has no room for a newcomer at its present frequencies.
enum class IfFull : std::uint8_t { give_up, speed_up };

/// The step at which work from `from` goes on at `core`: its cluster's, where that has one
/// frequency and is at work, or else the slowest that is no smaller a share of the top frequency.
StepIndex arrival_step(const System& system, const Plan& plan, Copy from, CoreIndex core);

std::optional<Change> moved(const System& system, const Plan& plan, Part part, CoreIndex to,
                            IfFull if_full);

std::optional<Change> replicated(const System& system, const Plan& plan, TaskIndex task,
                                 CoreIndex on, IfFull if_full = IfFull::give_up);

}  // namespace haof
