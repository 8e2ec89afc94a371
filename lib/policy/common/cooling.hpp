// Brings a plan that is too hot back under the temperature limit. Every policy's initial plan goes
// through this, and so does the online stage of HAOF.
#pragma once

#include "policy/common/plan_builder.hpp"

namespace haof::inline policy {

inline bool is_too_hot(const PlanBuilder& builder) {
    return builder.estimate().hottest() > builder.system().max_temperature;
}

/// Changes frequencies and moves tasks until the plan is within max_temperature, or no single edit
/// makes it cooler.
void cool(PlanBuilder& builder);

}  // namespace haof::policy
