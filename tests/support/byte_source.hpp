// Lets tests give a LineReader bytes from memory instead of a file.
#pragma once

#include "analysis/logs/line_reader.hpp"

namespace haof::test {

/// Returns a source that reads from `bytes`, which must outlive it.
inline ByteSource source_of(std::string_view bytes) {
    return [bytes](std::span<char> buffer) mutable {
        const std::size_t count = bytes.copy(buffer.data(), buffer.size());
        bytes.remove_prefix(count);
        return count;
    };
}

}  // namespace haof::test
