#include "design/graphs/tgff_blocks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/ascii.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "design/graphs/application.hpp"
#include "parse/number.hpp"

namespace haof::design {
namespace {

constexpr std::string_view blanks = " \t\r\f\v\x1a";

/// Collects the blocks of a file that it is given line by line.
class BlockReader {
public:
    explicit BlockReader(std::string_view file) : file_(file) {}

    void read(std::size_t number, std::string_view line) {
        const std::size_t hash = std::ranges::find(line, '#') - line.begin();
        std::string_view code = line.substr(0, hash);
        if (hash < line.size() && code.find_first_not_of(blanks) == std::string_view::npos) {
            take_comment(number, line.substr(hash + 1));
            return;
        }
        for (std::size_t brace = 0; brace != std::string_view::npos;) {
            brace = code.find_first_of("{}");
            take_words({file_, number, words_of(code.substr(0, brace), blanks)});
            if (brace != std::string_view::npos) {
                take_brace(number, code[brace] == '{');
                code.remove_prefix(brace + 1);
            }
        }
        comment_above_ = {};
    }

    std::vector<TgffBlock> finish() && {
        if (open_) {
            refuse_unclosed();
        }
        return std::move(blocks_);
    }

private:
    void take_comment(std::size_t number, std::string_view comment) {
        TgffLine line{file_, number, words_of(comment, " \t\r#")};
        if (line.words.empty()) {
            return;
        }
        comment_above_ = {line.words.front().begin(), line.words.back().end()};
        if (open_) {
            blocks_.back().comments.push_back(std::move(line));
        }
    }

    void take_words(TgffLine line) {
        if (line.words.empty()) {
            return;
        }
        if (line.words.front().starts_with('@')) {
            if (open_) {
                refuse_unclosed();
            }
            line.words.front().remove_prefix(1);
            blocks_.push_back({std::move(line), comment_above_});
            may_open_ = true;
        } else if (open_) {
            blocks_.back().rows.push_back(std::move(line));
        } else {
            line.refuse(in_quotes(line.words.front()) + " stands outside any block",
                        "a TGFF file holds only blocks, such as @TASK_GRAPH 0 { ... }, and "
                        "comments that start with #");
        }
    }

    void take_brace(std::size_t number, bool opens) {
        if (opens ? !may_open_ : !open_) {
            refuse_line(file_, number, "this brace belongs to no block",
                        "remove it, or start the block with a line such as @PROC 0 {");
        }
        open_ = opens;
        may_open_ = false;
    }

    [[noreturn]] void refuse_unclosed() const {
        blocks_.back().opening.refuse("this block is never closed",
                                      "end it with }, and check that the file is complete");
    }

    std::string_view file_;
    std::vector<TgffBlock> blocks_;
    std::string_view comment_above_;
    bool open_ = false;
    bool may_open_ = false;
};

std::optional<std::size_t> position_of(const TgffLine& line, std::string_view name) {
    for (std::size_t word = 0; word < line.words.size(); ++word) {
        if (line.has(word, name)) {
            return word;
        }
    }
    return std::nullopt;
}

template <class Number>
std::optional<Number> number_in(std::string_view word) {
    return parse_number<Number>(word.substr(word.starts_with('+') ? 1 : 0));
}

}  // namespace

void TgffLine::refuse(std::string_view cause, std::string_view remedy) const {
    refuse_line(file, number, cause, remedy);
}

bool TgffLine::has(std::size_t word, std::string_view keyword) const {
    return word < words.size() && lower_case(words[word]) == keyword;
}

double TgffLine::amount(std::size_t word) const {
    if (word >= words.size()) {
        refuse("a number is missing after " + in_quotes(words.back()), "add it");
    }
    const std::optional<double> value = number_in<double>(words[word]);
    if (!value || !std::isfinite(*value) || *value < 0) {
        refuse(in_quotes(words[word]) + " is not an amount",
               "write a number that is not negative, such as 300, 0.025 or 150E-6");
    }
    return *value;
}

std::int64_t TgffLine::whole(std::size_t word) const {
    const std::optional<std::int64_t> value = number_in<std::int64_t>(words.at(word));
    if (!value) {
        refuse(in_quotes(words[word]) + " is not a type", "write a whole number");
    }
    return *value;
}

std::string TgffBlock::label() const {
    return lower_case(opening.words.front());
}

std::string_view TgffBlock::index() const {
    return opening.words.size() > 1 ? opening.words[1] : std::string_view{};
}

std::vector<TgffBlock> tgff_blocks(std::string_view text, std::string_view file) {
    BlockReader reader{file};
    for_each_line(text,
                  [&](std::size_t number, std::string_view line) { reader.read(number, line); });
    return std::move(reader).finish();
}

TgffTable::TgffTable(const TgffBlock& block) : block_(&block) {
    const auto header = std::ranges::find_if(
        block.comments, [](const TgffLine& comment) { return comment.has(0, "type"); });
    header_ = header == block.comments.end() ? nullptr : &*header;
}

std::optional<double> TgffTable::attribute(std::string_view name) const {
    if (block_->rows.empty()) {
        return std::nullopt;
    }
    const TgffLine& row = block_->rows.front();
    for (const TgffLine& comment : block_->comments) {
        if (comment.number > row.number || &comment == header_) {
            break;
        }
        const std::optional<std::size_t> word = position_of(comment, name);
        if (word && comment.words.size() == row.words.size()) {
            return row.amount(*word);
        }
    }
    return std::nullopt;
}

std::optional<std::size_t> TgffTable::column(std::string_view name) const {
    return header_ == nullptr ? std::nullopt : position_of(*header_, name);
}

std::optional<std::size_t> TgffTable::time_column() const {
    for (const char* name : {"task_time", "execution_time", "exec_time", "wcet"}) {
        if (const std::optional<std::size_t> word = column(name)) {
            return word;
        }
    }
    for (std::size_t word = 0; header_ != nullptr && word < header_->words.size(); ++word) {
        const std::string name = lower_case(header_->words[word]);
        if (name.ends_with("time") && !name.starts_with("preempt")) {
            return word;
        }
    }
    return std::nullopt;
}

std::span<const TgffLine> TgffTable::typed_rows() const {
    if (header_ == nullptr) {
        return block_->rows;
    }
    const std::span<const TgffLine> rows{
        std::ranges::upper_bound(block_->rows, header_->number, {}, &TgffLine::number),
        block_->rows.end()};
    for (const TgffLine& row : rows) {
        if (row.words.size() != header_->words.size()) {
            row.refuse(fmt::format("this row has {} columns, but line {} names {}",
                                   row.words.size(), header_->number, header_->words.size()),
                       "give one number for each");
        }
    }
    return rows;
}

}  // namespace haof::design
