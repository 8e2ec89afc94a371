// Implements the offline stage, section 5 of the HAOF paper. It improves each core by itself, with
// one of four strategies, according to whether soft errors or wear limit the core.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

/// Says how mttr_ratio * MTTF_T compares with MTTF_P. The numbers are those of the paper's four
/// scenarios.
enum class LimitingCase : std::uint8_t {
    soft_errors_dominate = 1,
    soft_errors_lead = 2,
    wear_leads = 3,
    wear_dominates = 4
};

/// Implements Algorithm 1 from line 2 on.
void offline_stage(PlanBuilder& builder, double dominance);

/// Takes the core to full speed, or as near to it as max_temperature allows.
void speed_up_all(PlanBuilder& builder, CoreIndex core, const PlanBuilder::Reason& why);

}  // namespace haof::policy
