#pragma once

#include "policy/draft.hpp"

namespace haof {

inline bool is_too_hot(const Draft& draft) {
    return draft.outlook().hottest() > draft.system().max_temperature;
}

/// Changes frequencies and moves tasks until the draft is within max_temperature, or no single
/// change makes it cooler.
void cool(Draft& draft);

}  // namespace haof
