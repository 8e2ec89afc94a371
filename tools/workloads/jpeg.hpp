#pragma once

#include "workloads/inputs.hpp"
#include "workloads/workloads.hpp"

namespace haof::workloads {

/// Progressive, with optimised Huffman tables and the exact integer DCT. Takes grey or RGB.
/// Both functions throw std::runtime_error on libjpeg's errors, and on its warnings too.
Bytes encode_jpeg(const Image& image, int quality);
Image decode_jpeg(ByteView file);

Computation prepare_jpeg();

}  // namespace haof::workloads
