#pragma once

#include <functional>
#include <vector>

namespace haof {

struct Cycle {
    double range = 0;
    double peak = 0;
    double count = 0;  ///< 1 or 0.5
};

/// Streaming rainflow counting after ASTM E1049, section 5.4.4.
class Rainflow {
public:
    using Sink = std::function<void(const Cycle&)>;

    /// Swings under `noise` are no reversals. `residue` continues an earlier count.
    explicit Rainflow(double noise = 0, std::vector<double> residue = {})
        : noise_(noise), residue_(std::move(residue)) {}

    /// Reports each cycle that `value` closes.
    void add(double value, const Sink& closed);

    /// Reports the half cycles that would be left if the history ended here.
    void count_residue(const Sink& open) const;

    /// The reversals not yet paired, ending with the extreme of the present swing. Their ranges
    /// only ever narrow, so there are few.
    [[nodiscard]] const std::vector<double>& residue() const { return residue_; }

private:
    [[nodiscard]] bool is_noise(double swing) const;
    void close_cycles(const Sink& closed);

    double noise_;
    std::vector<double> residue_;
};

}  // namespace haof
