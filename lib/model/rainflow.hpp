// Counts the cycles in a series of temperatures by the rainflow method. The wear model turns each
// cycle into damage by thermal cycling.
#pragma once

#include <functional>
#include <vector>

namespace haof::inline model {

struct Cycle {
    double range = 0;
    double peak = 0;
    double count = 0;  ///< 1 for a whole cycle, or 0.5 for a half
};

/// Counts cycles one sample at a time, after ASTM E1049, section 5.4.4.
class Rainflow {
public:
    using Sink = std::function<void(const Cycle&)>;

    /// A swing smaller than `noise` does not count as a reversal. Passing an earlier counter's
    /// `residue` continues its count.
    explicit Rainflow(double noise = 0, std::vector<double> residue = {})
        : noise_(noise), residue_(std::move(residue)) {}

    /// Reports each cycle that `value` closes.
    void add(double value, const Sink& closed);

    /// Reports the half cycles that would be left if the history ended here.
    void count_residue(const Sink& open) const;

    /// Returns the reversals that are not yet paired, ending with the extreme of the present swing.
    /// Their ranges only ever narrow, so there are few.
    [[nodiscard]] const std::vector<double>& residue() const { return residue_; }

private:
    [[nodiscard]] bool is_noise(double swing) const;
    void close_cycles(const Sink& closed);

    double noise_;
    std::vector<double> residue_;
};

}  // namespace haof::model
