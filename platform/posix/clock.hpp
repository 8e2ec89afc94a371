#pragma once

#include <chrono>

#include "model/units.hpp"

namespace haof {

inline Instant monotonic_now() {
    return std::chrono::steady_clock::now();
}

}  // namespace haof
