// A token bucket, which limits how often the daemon logs, stores or syncs something.
#pragma once

#include <algorithm>

#include "model/units.hpp"

namespace haof {

/// Lets something happen `burst` times at once, and in the long run once in each `interval`.
class Allowance {
public:
    Allowance(int burst, Nanos interval) : interval_(interval), credit_((burst - 1) * interval) {}

    bool take(Instant now) {
        if (paid_off_ > now + credit_) {
            return false;
        }
        paid_off_ = std::max(paid_off_, now) + interval_;
        return true;
    }

private:
    Nanos interval_;
    Nanos credit_;
    Instant paid_off_ = Instant::min();
};

}  // namespace haof
