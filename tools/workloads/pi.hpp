#pragma once

#include <cstdint>
#include <vector>

namespace haof::workloads {

/// The first `count` digits of pi after the point, in base 2^32.
std::vector<std::uint32_t> pi_fraction(std::size_t count);

}  // namespace haof::workloads
