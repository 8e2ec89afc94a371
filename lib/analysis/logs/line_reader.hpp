// Reads a text file line by line without holding all of it, for logs and CALIPER tables that may be
// very large. The caller supplies the bytes, so this code makes no system call.

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "parse/text_decoder.hpp"

namespace haof::inline analysis {

/// Copies a file's next bytes to the start of the buffer and returns how many, or 0 at the end of
/// the file.
using ByteSource = std::function<std::size_t(std::span<char>)>;

struct Line {
    std::size_t number = 0;  ///< counted from 1
    std::string_view text;
    /// This is false for a last line without a line feed, which may be truncated.
    bool has_line_feed = true;
};

/// Decodes a file of any length and encoding, and splits it into lines in constant memory.
class LineReader {
public:
    /// The reader keeps only this many bytes from the start of a longer line.
    static constexpr std::size_t longest_line = 1U << 18U;

    LineReader(ByteSource source, std::string_view file);

    /// Returns the file's name in a form that is safe to print.
    [[nodiscard]] const std::string& file() const { return file_; }

    /// Returns up to a thousand of the next lines without consuming them, so that the caller can
    /// guess the format. They are valid until next() is called.
    std::vector<Line> head();

    /// Returns the next line, which is valid until the next call, or std::nullopt at the end of the
    /// file. Throws InputError for a broken encoding or a line without end.
    std::optional<Line> next() {
        const std::string_view rest{text_.data() + unread_, text_.size() - unread_};
        const std::size_t length = rest.find('\n');
        if (length > longest_line || rest.front() == '\0') {
            return next_slow_path();
        }
        unread_ += length + 1;
        return Line{++lines_read_, {rest.data(), length}};
    }

private:
    std::optional<Line> next_slow_path();
    bool read_more();

    ByteSource source_;
    std::string file_;
    TextDecoder decoder_;
    std::vector<char> bytes_;
    std::string text_;
    std::size_t unread_ = 0;  ///< the position in text_ of the next line
    std::size_t lines_read_ = 0;
    bool at_end_ = false;
};

}  // namespace haof::analysis
