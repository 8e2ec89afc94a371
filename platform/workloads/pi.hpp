// Computes digits of pi, which Blowfish takes as its initial boxes. This is not a workload of its
// own.
#pragma once

#include <cstdint>
#include <vector>

namespace haof::workloads {

/// Returns the first `count` digits of pi after the point, in base 2^32.
std::vector<std::uint32_t> pi_fraction(std::size_t count);

}  // namespace haof::workloads
