// Prints a table of text with aligned columns on standard output. rows.hpp builds on it.
#pragma once

#include <string>
#include <vector>

namespace haof::inline cli {

/// Collects rows of text, and prints them in aligned columns.
class Table {
public:
    struct Heading {
        std::string text;
        bool flush_right = false;
    };

    explicit Table(std::vector<Heading> headings);

    /// Adds a row, with one cell for each heading. Control characters are escaped, so any text is
    /// safe.
    void add(const std::vector<std::string>& cells);

    /// On a terminal, text in the last column is wrapped. Elsewhere each row is one line.
    void print() const;

private:
    std::vector<Heading> headings_;
    std::vector<std::size_t> widths_;
    std::vector<std::vector<std::string>> lines_;
};

}  // namespace haof::cli
