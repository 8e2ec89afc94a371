// A token bucket, which limits how often the daemon logs, stores or syncs something.
#pragma once

#include <algorithm>

#include "base/units.hpp"

namespace haof::inline control {

/// Lets something happen `burst` times at once, and in the long run once in each `interval`.
class TokenBucket {
public:
    TokenBucket(int burst, Nanos interval) : interval_(interval), credit_((burst - 1) * interval) {}

    bool take(Instant now) {
        if (full_at_ > now + credit_) {
            return false;
        }
        full_at_ = std::max(full_at_, now) + interval_;
        return true;
    }

private:
    Nanos interval_;
    Nanos credit_;
    Instant full_at_ = Instant::min();
};

}  // namespace haof::control
