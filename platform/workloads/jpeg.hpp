// The built-in workload `jpeg`, which encodes and decodes an image of 320 by 240 pixels with
// libjpeg.
#pragma once

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Encodes a grey or RGB image as a progressive JPEG, with optimised Huffman tables and the exact
/// integer DCT. Both functions throw std::runtime_error on libjpeg's errors, and on its warnings
/// too.
Bytes encode_jpeg(const Image& image, int quality);
Image decode_jpeg(ByteView file);

Computation prepare_jpeg();

}  // namespace haof::workloads
