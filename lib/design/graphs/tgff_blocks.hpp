// The lexical layer of the TGFF reader. It splits a file into blocks, lines and words, and finds
// the columns of a table, without knowing what they mean.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace haof::design {

/// The words of one line, which refer to the file's text.
struct TgffLine {
    std::string_view file;
    std::size_t number = 0;
    std::vector<std::string_view> words;

    [[noreturn]] void refuse(std::string_view cause, std::string_view remedy) const;
    /// Returns whether the word at that position is `keyword`, ignoring case. `keyword` must be in
    /// lower case.
    [[nodiscard]] bool has(std::size_t word, std::string_view keyword) const;
    /// Returns the word as a finite number that is not negative, or throws InputError.
    [[nodiscard]] double amount(std::size_t word) const;
    [[nodiscard]] std::int64_t whole(std::size_t word) const;
};

/// "@LABEL 3 { ... }", or a directive of one line.
struct TgffBlock {
    TgffLine opening;              ///< without the @ and the brace
    std::string_view description;  ///< the comment just above it
    std::vector<TgffLine> rows;
    std::vector<TgffLine> comments;

    /// Returns the label in lower case.
    [[nodiscard]] std::string label() const;
    /// Returns the word after the label, or an empty string if there is none.
    [[nodiscard]] std::string_view index() const;
};

/// The blocks point into `text` and `file`, which must outlive them. Throws InputError.
std::vector<TgffBlock> tgff_blocks(std::string_view text, std::string_view file);

/// A block of numbers. Its columns are named only by comments: one above the row of the table's
/// own attributes, and one that starts with "type" above the rest.
class TgffTable {
public:
    explicit TgffTable(const TgffBlock& block);

    [[nodiscard]] const TgffBlock& block() const { return *block_; }
    [[nodiscard]] std::optional<double> attribute(std::string_view name) const;
    [[nodiscard]] std::optional<std::size_t> column(std::string_view name) const;
    /// Returns the column of execution times, whatever this file calls it.
    [[nodiscard]] std::optional<std::size_t> time_column() const;
    /// Returns the rows under the "type" header, or all rows if there is no such header. Throws
    /// InputError for a row that does not fill the columns.
    [[nodiscard]] std::span<const TgffLine> typed_rows() const;

private:
    const TgffBlock* block_;
    const TgffLine* header_ = nullptr;
};

}  // namespace haof::design
