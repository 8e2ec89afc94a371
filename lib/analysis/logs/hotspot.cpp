#include "analysis/logs/hotspot.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "parse/csv.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

using Words = std::vector<std::string_view>;

struct ValueRange {
    std::string_view unit;
    double low = 0;
    double high = 0;
};

std::vector<std::string> parse_header(const Words& words) {
    constexpr std::size_t max_blocks = 8192;
    if (words.size() > max_blocks) {
        throw InputError{
            fmt::format("it has over {} blocks; check that this is the right file", max_blocks)};
    }
    std::vector<std::string> blocks;
    for (const std::string_view word : words) {
        if (csv_number(word) || std::ranges::count(blocks, word) > 0) {
            throw InputError{
                fmt::format("{} is a number or is there twice; the first line must "
                            "name each block once",
                            in_quotes(word))};
        }
        blocks.emplace_back(word);
    }
    return blocks;
}

std::vector<double> parse_row(const Words& words, std::size_t blocks, const ValueRange& range) {
    if (words.size() != blocks) {
        throw InputError{
            fmt::format("it has {} values for {} blocks; give one for each", words.size(), blocks)};
    }
    std::vector<double> row;
    for (const std::string_view word : words) {
        const std::optional<double> value = csv_number(word);
        if (!value || *value < range.low || *value > range.high) {
            throw InputError{
                fmt::format("{} is not from {} to {} {}; check that this is the right file",
                            in_quotes(word), range.low, range.high, range.unit)};
        }
        row.push_back(*value);
    }
    return row;
}

HotSpotTrace parse_trace(std::string_view text, std::string_view file, const ValueRange& range) {
    HotSpotTrace trace{.file = printable(file)};
    for_each_line(text, [&](std::size_t number, std::string_view line) {
        const Words words = words_of(line);
        if (words.empty() || is_comment(line.substr(words.front().data() - line.data()))) {
            return;
        }
        try {
            if (trace.blocks.empty()) {
                trace.blocks = parse_header(words);
            } else {
                trace.rows.push_back(parse_row(words, trace.blocks.size(), range));
            }
        } catch (const InputError& error) {
            throw InputError{fmt::format("{}:{}: {}", trace.file, number, error.what())};
        }
    });
    if (trace.rows.empty()) {
        throw InputError{
            fmt::format("{}: it has no rows; check that this is the right file", trace.file)};
    }
    return trace;
}

}  // namespace

HotSpotTrace parse_ptrace(std::string_view text, std::string_view file) {
    return parse_trace(text, file, {"watts", 0, 200});
}

HotSpotTrace parse_ttrace(std::string_view text, std::string_view file) {
    return parse_trace(text, file, {"kelvin", 200, 600});
}

}  // namespace haof::analysis
