#pragma once

// The offline stage, section 5 of the paper: each core is improved by itself.

#include "policy/draft.hpp"

namespace haof {

/// Numbered as in the paper, by how mttr_ratio * MTTF_T compares with MTTF_P.
enum class Scenario : std::uint8_t {
    soft_errors_dominate = 1,
    soft_errors_lead = 2,
    wear_leads = 3,
    wear_dominates = 4
};

Scenario scenario_of(const System& system, const CoreOutlook& core, double dominance);

/// Algorithm 1, from line 2 on.
void offline_stage(Draft& draft, double dominance);

/// Takes the core to full speed, or as near to it as max_temperature allows.
void speed_up_all(Draft& draft, CoreIndex core, const Draft::Why& why);

}  // namespace haof
