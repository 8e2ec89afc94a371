// Fits the weights of the soft-error network to examples, for train_model().
#pragma once

#include <cstdint>
#include <span>

#include "model/learned_model.hpp"

namespace haof::inline learning {

struct Example {
    Network::Inputs inputs{};  ///< each from -1 to 1
    double target = 0;
};

/// Finds the weights that minimise the squared error (Eq. 19), kept as small as the noise in the
/// examples calls for. The same seed gives the same network.
Network fit_network(std::span<const Example> examples, std::uint64_t seed);

}  // namespace haof::learning
