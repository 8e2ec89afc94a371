// Evaluates a LayeredModel from the bottom up, for `haof-design mitigate FILE`. It applies the
// layers' masking and each part's protection, and combines the parts in sequence.

#pragma once

#include "design/mitigation/layered_model.hpp"

namespace haof::design {

/// The result for all the runs of one part together.
struct PartResult {
    std::string path;  ///< a name such as "task/module"
    PartKind kind = PartKind::application;
    Protection protection;  ///< with the number of intervals that was chosen
    WorkMetrics metrics;
    /// The combined factor of the layers and of every method within the part.
    double masking_factor = 1;
};

/// Returns the application's result first, and each part's before those of its own parts.
/// Checkpoints with no number of intervals get the best number for the time that the other parts
/// leave, which they share in proportion to their work.
std::vector<PartResult> compose(const LayeredModel& model);

}  // namespace haof::design
