#include "model/rainflow.hpp"

#include <algorithm>
#include <cmath>

namespace haof::inline model {
namespace {

Cycle between(double from, double to, double count) {
    return {std::abs(to - from), std::max(from, to), count};
}

}  // namespace

void Rainflow::add(double value, const Sink& closed) {
    if (residue_.empty()) {
        residue_.push_back(value);
        return;
    }
    const std::size_t size = residue_.size();
    const double move = value - residue_.back();
    const double swing = size > 1 ? residue_.back() - residue_[size - 2] : 0;
    if (move * swing > 0) {
        residue_.back() = value;
    } else if (move == 0 || (is_noise(move) && !is_noise(swing))) {
        return;
    } else {
        // Until one swing has passed the noise, small ones are kept: the first real swing must
        // start from the true extreme, not from the first sample.
        residue_.push_back(value);
    }
    close_cycles(closed);
}

bool Rainflow::is_noise(double swing) const {
    // A swing of exactly `noise_` counts, though a change of unit may have rounded it down.
    return std::abs(swing) < noise_ - 1e-9;
}

void Rainflow::close_cycles(const Sink& closed) {
    while (residue_.size() >= 3) {
        const auto last = residue_.end() - 1;
        const Cycle inner = between(last[-2], last[-1], residue_.size() == 3 ? 0.5 : 1);
        if (std::abs(last[0] - last[-1]) < inner.range) {
            return;
        }
        if (!is_noise(inner.range)) {
            closed(inner);
        }
        residue_.erase(last - 2, residue_.size() == 3 ? last - 1 : last);
    }
}

void Rainflow::count_residue(const Sink& open) const {
    for (std::size_t i = 1; i < residue_.size(); ++i) {
        if (const Cycle half = between(residue_[i - 1], residue_[i], 0.5); !is_noise(half.range)) {
            open(half);
        }
    }
}

}  // namespace haof::model
