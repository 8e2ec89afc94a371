#include "cli/table.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

#include "base/format.hpp"

namespace haof::inline cli {
namespace {

/// Returns the width of the text in terminal cells. fmt knows which characters are wide, and shows
/// it in how much it pads.
std::size_t width_of(const std::string& text) {
    return 2 * text.size() - fmt::formatted_size("{:<{}}", text, text.size());
}

std::optional<std::size_t> terminal_width() {
    winsize size{};
    const bool known = ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? std::optional<std::size_t>{size.ws_col} : std::nullopt;
}

/// Appends `sentence` to the line, and wraps it between words. The continuation lines stay in the
/// sentence's column if that has room.
std::string wrapped(std::string line, std::string_view sentence, std::size_t width) {
    constexpr std::size_t least_room = 40;
    std::size_t used = width_of(line);
    const std::size_t indent = used + least_room <= width ? used : 4;
    while (!sentence.empty()) {
        const std::string word{
            sentence.substr(0, std::min(sentence.find(' '), sentence.size()) + 1)};
        sentence.remove_prefix(word.size());
        if (used > indent && used + width_of(word) > width) {
            line.erase(line.find_last_not_of(' ') + 1) += '\n' + std::string(indent, ' ');
            used = indent;
        }
        line += word;
        used += width_of(word);
    }
    return line;
}

}  // namespace

Table::Table(std::vector<Heading> headings)
    : headings_(std::move(headings)), widths_(headings_.size()) {
    std::vector<std::string> cells;
    std::ranges::transform(headings_, std::back_inserter(cells), &Heading::text);
    add(cells);
}

void Table::add(const std::vector<std::string>& cells) {
    std::vector<std::string>& line = lines_.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        line.push_back(printable(cells[i]));
        widths_[i] = std::max(widths_[i], width_of(line.back()));
    }
}

void Table::print() const {
    const std::optional<std::size_t> width = terminal_width();
    for (const std::vector<std::string>& cells : lines_) {
        std::string line;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const std::string gap(widths_[i] - width_of(cells[i]), ' ');
            if (headings_[i].flush_right) {
                line += gap + cells[i] + "  ";
            } else if (width && i + 1 == cells.size()) {
                line = wrapped(std::move(line), cells[i], *width);
            } else {
                line += cells[i] + gap + "  ";
            }
        }
        fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

}  // namespace haof::cli
