// Brings a plan that is too hot back under the temperature limit. Every policy's initial plan goes
// through this, and so does the online stage of HAOF.
#pragma once

#include "policy/draft.hpp"

namespace haof {

inline bool is_too_hot(const Draft& draft) {
    return draft.outlook().hottest() > draft.system().max_temperature;
}

/// Changes frequencies and moves tasks until the plan is within max_temperature, or no single edit
/// makes it cooler.
void cool(Draft& draft);

}  // namespace haof
