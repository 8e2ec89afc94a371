// The built-in workload `susan`, which smooths a grey image and finds its edges and corners.
#pragma once

#include <vector>

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

// These follow Smith and Brady's SUSAN principle: around each pixel, the area whose brightness
// is like its own shrinks to a half at an edge, and further at a corner. The border that the mask
// does not fit into is left as it is, and has no features.

inline constexpr int susan_radius = 3;
/// This is the difference in grey levels at which likeness has fallen to 1/e.
inline constexpr int susan_threshold = 20;
/// This is the standard deviation of the smoothing, in pixels.
inline constexpr int susan_sigma = 2;

struct Pixel {
    int x = 0;
    int y = 0;

    bool operator==(const Pixel&) const = default;
};

/// Each pixel becomes the mean of its neighbours in a square, weighted by a Gaussian in distance
/// and in brightness. One that is like none of them becomes the median of the nearest eight.
Image susan_smooth(const Image& image);

/// Both functions return their pixels row by row, from the top left.
std::vector<Pixel> susan_edges(const Image& image);
std::vector<Pixel> susan_corners(const Image& image);

Computation prepare_susan();

}  // namespace haof::workloads
