#include "analysis/logs/line_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline analysis {
namespace {

constexpr std::size_t block_bytes = 1U << 16U;
constexpr std::size_t head_lines = 1000;

/// A line of this length is refused, so that reading a device such as /dev/zero ends. The limit is
/// far above the run of zero bytes that a power cut leaves in a file.
constexpr std::size_t endless_line_bytes = 1U << 28U;

/// A power cut can leave zeros in a file, and the next boot's first line follows them.
std::string_view without_zeros(std::string_view line) {
    return line.starts_with('\0') ? line.substr(std::min(line.find_first_not_of('\0'), line.size()))
                                  : line;
}

}  // namespace

LineReader::LineReader(ByteSource source, std::string_view file)
    : source_(std::move(source)), file_(printable(file)), bytes_(block_bytes) {}

bool LineReader::read_more() {
    if (at_end_) {
        return false;
    }
    text_.erase(0, std::exchange(unread_, 0));
    const std::size_t count = source_(bytes_);
    at_end_ = count == 0;
    at_end_ ? decoder_.finish(text_) : decoder_.add({bytes_.data(), count}, text_);
    if (decoder_.is_invalid()) {
        decoder_.refuse(file_, lines_read_ + std::ranges::count(text_, '\n') + 1);
    }
    return true;
}

std::vector<Line> LineReader::head() {
    while (text_.size() - unread_ < longest_line && read_more()) {
    }
    // Looking at a fixed number of bytes gives the same lines however the source divides the file
    // into blocks.
    std::string_view text = std::string_view{text_}.substr(unread_, longest_line);
    const bool is_all = text.size() < longest_line;
    std::vector<Line> lines;
    while (!text.empty() && lines.size() < head_lines) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        if (end < text.size() || is_all) {
            lines.push_back({lines_read_ + lines.size() + 1, without_zeros(text.substr(0, end)),
                             end < text.size()});
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return lines;
}

std::optional<Line> LineReader::next_slow_path() {
    std::size_t length = std::string_view{text_}.substr(unread_).find('\n');
    for (std::size_t dropped = 0; length == std::string_view::npos;) {
        const std::size_t searched = std::min(text_.size() - unread_, longest_line);
        if (dropped += text_.size() - unread_ - searched; dropped > endless_line_bytes) {
            throw InputError{fmt::format("{}:{}: this line has no end; check that the file is text",
                                         file_, lines_read_ + 1)};
        }
        text_.resize(unread_ + searched);
        if (!read_more()) {
            const std::string_view rest = std::string_view{text_}.substr(unread_);
            unread_ = text_.size();
            return rest.empty() ? std::nullopt
                                : std::optional{Line{++lines_read_, without_zeros(rest), false}};
        }
        length = text_.find('\n', searched);
    }
    const std::string_view line{text_.data() + unread_, std::min(length, longest_line)};
    unread_ += length + 1;
    return Line{++lines_read_, without_zeros(line)};
}

}  // namespace haof::analysis
