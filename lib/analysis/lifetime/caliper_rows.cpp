#include "analysis/lifetime/caliper_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/split.hpp"
#include "base/suggest.hpp"
#include "parse/csv.hpp"
#include "parse/number.hpp"

namespace haof::inline analysis {
namespace {

/// Semicolons and quotes count as blanks, because a spreadsheet may have added them.
constexpr std::string_view table_blanks = " \t;\"";

constexpr std::size_t max_title_lines = 20;

constexpr double least_scale_hours = 1e-9;
constexpr double greatest_scale_hours = 1e15;

bool is_key_of_start(std::string_view key) {
    return key == "#" || key == "X" || key == "x";
}

/// Returns whether `line`, which starts with `key`, is a comment. A # before numbers is a key
/// instead.
bool is_comment_row(std::string_view line, std::string_view key) {
    if (key != "#") {
        return is_comment(line);
    }
    const std::vector<std::string_view> words = words_of(line.substr(1), table_blanks);
    if (words.empty()) {
        return true;
    }
    return words.front().starts_with('#') ? is_comment(words.front()) : !csv_number(words.front());
}

FailedCores parse_key(std::string_view key, std::size_t cores) {
    FailedCores failed;
    const char* const end = key.data() + key.size();
    for (const char* at = key.data();; ++at) {
        std::size_t core = 0;
        const auto [rest, error] = std::from_chars(at, end, core);
        if (error != std::errc{} || (rest != end && *rest != ',') || core >= cores ||
            std::ranges::count(failed, core) > 0) {
            throw InputError{
                fmt::format("{} is not a key; list failed cores from 0 to {}, each once, as in 2,0",
                            in_quotes(key), cores - 1)};
        }
        failed.push_back(static_cast<std::uint8_t>(core));
        if (at = rest; at == end) {
            return failed;
        }
    }
}

CoreSet set_of(const FailedCores& failed) {
    CoreSet set = 0;
    for (const CoreIndex core : failed) {
        set |= core_bit(core);
    }
    return set;
}

std::vector<double> parse_scales(std::string_view numbers, std::size_t cores, CoreSet failed) {
    const std::vector<std::string_view> words = words_of(numbers, table_blanks);
    if (words.size() != cores) {
        throw InputError{fmt::format("it has {} for {}; give one for each, 0 for a failed one",
                                     counted(words.size(), "scale"), counted(cores, "core"))};
    }
    std::vector<double> ageing_per_s(cores);
    for (CoreIndex core = 0; core < cores; ++core) {
        if ((failed & core_bit(core)) != 0) {
            continue;
        }
        const double hours = csv_number(words[core]).value_or(0);
        if (hours < least_scale_hours || hours > greatest_scale_hours) {
            throw InputError{fmt::format(
                "core {} is alive here, and has {}; give its Weibull scale in hours, from {:g} "
                "to {:g}",
                core, in_quotes(words[core]), least_scale_hours, greatest_scale_hours)};
        }
        ageing_per_s[core] = 1 / (hours * 3600);
    }
    return ageing_per_s;
}

}  // namespace

CaliperRows::CaliperRows(LineReader& lines) {
    while (const std::optional<Line> line = lines.next()) {
        try {
            add(*line);
        } catch (const InputError& error) {
            throw InputError{fmt::format("{}:{}: {}", lines.file(), line->number, error.what())};
        }
    }
    if (cores_ == 0) {
        throw InputError{
            fmt::format("{}: there is no row '#', for the time before any failure; check that "
                        "this is a CALIPER table",
                        lines.file())};
    }
}

void CaliperRows::add(const Line& line) {
    if (line.number > max_table_lines ||
        std::max(children_.size(), contents_.size() * cores_) > max_table_scales) {
        throw InputError{
            "the table is too large; list each set of failed cores once, in ascending order"};
    }
    const std::string_view text =
        line.text.substr(std::min(line.text.find_first_not_of(table_blanks), line.text.size()));
    const std::string_view key = text.substr(0, text.find_first_of(table_blanks));
    const std::string_view numbers = text.substr(key.size());
    if (key.empty() || is_comment_row(text, key)) {
        return;
    }
    if (cores_ == 0 && !read_initial_row(key, numbers)) {
        return;
    }
    const FailedCores failed = is_key_of_start(key) ? FailedCores{} : parse_key(key, cores_);
    longest_key_ = std::max(longest_key_, failed.size());
    keys_ascend_ = keys_ascend_ && std::ranges::is_sorted(failed);
    std::uint32_t& content = nodes_[insert_key(failed)].content;
    if (content != 0 && first_repeat_line_ == 0) {
        first_repeat_line_ = line.number;
    }
    content = content_with(content, set_of(failed), numbers);
}

/// Takes the number of cores from the first row. Returns false for a title or a row of headings.
bool CaliperRows::read_initial_row(std::string_view key, std::string_view numbers) {
    const std::vector<std::string_view> words = words_of(numbers, table_blanks);
    if (!is_key_of_start(key)) {
        const bool is_row = is_digit(key.front()) && !words.empty() && csv_number(words.front());
        if (!is_row && ++title_lines_ <= max_title_lines) {
            return false;
        }
        throw InputError{
            fmt::format("the first key is {}; start with the row '#', for the time before any "
                        "failure",
                        in_quotes(key))};
    }
    if (cores_ = words.size(); cores_ - 1 >= max_sharing_cores) {
        throw InputError{fmt::format("it has {}; give from 1 to {}", counted(cores_, "core"),
                                     max_sharing_cores)};
    }
    return true;
}

CaliperRows::Node CaliperRows::insert_key(const FailedCores& failed) {
    Node node = 0;
    for (const CoreIndex core : failed) {
        if (nodes_[node].children == 0) {
            nodes_[node].children = static_cast<std::uint32_t>(children_.size());
            children_.resize(children_.size() + cores_);
        }
        Node& child = children_[nodes_[node].children + core];
        if (child == 0) {
            child = static_cast<Node>(nodes_.size());
            nodes_.emplace_back();
        }
        node = child;
    }
    return node;
}

std::uint32_t CaliperRows::content_with(std::uint32_t earlier, CoreSet failed,
                                        std::string_view numbers) {
    text_.assign(numbers);
    text_.append(reinterpret_cast<const char*>(&earlier), sizeof earlier);
    text_.append(reinterpret_cast<const char*>(&failed), sizeof failed);
    const auto [known, is_new] =
        content_by_text_.try_emplace(text_, static_cast<std::uint32_t>(contents_.size()));
    if (is_new) {
        contents_.push_back(
            {earlier, contents_[earlier].rows + 1, parse_scales(numbers, cores_, failed)});
    }
    return known->second;
}

std::set<std::size_t> CaliperRows::repeat_counts() const {
    std::set<std::size_t> counts;
    for (const TreeNode& node : nodes_) {
        counts.insert(std::max<std::size_t>(contents_[node.content].rows, 1));
    }
    return counts;
}

std::optional<CaliperRows::Node> CaliperRows::find(FailedCores failed) const {
    if (keys_ascend_) {
        std::ranges::sort(failed);
    }
    Node node = 0;
    for (const CoreIndex core : failed) {
        const std::uint32_t children = nodes_[node].children;
        if (node = children == 0 ? 0 : children_[children + core]; node == 0) {
            return std::nullopt;
        }
    }
    return nodes_[node].content == 0 ? std::nullopt : std::optional{node};
}

std::vector<FailedCores> CaliperRows::successors(const FailedCores& failed) const {
    const CoreSet gone = set_of(failed);
    std::vector<FailedCores> all;
    all.reserve(cores_);
    for (CoreIndex core = 0; core < cores_; ++core) {
        if ((gone & core_bit(core)) == 0) {
            all.emplace_back(failed).push_back(static_cast<std::uint8_t>(core));
        }
    }
    return all;
}

std::vector<double> CaliperRows::ageing_per_s(Node node, std::size_t phases) const {
    std::vector<double> ageing(phases * cores_);
    const Content* row = &contents_[nodes_[node].content];
    for (const std::size_t rows = row->rows; row->rows > 0; row = &contents_[row->earlier]) {
        for (std::size_t phase = row->rows - 1; phase < phases; phase += rows) {
            std::ranges::copy(row->ageing_per_s, &ageing[phase * cores_]);
        }
    }
    return ageing;
}

}  // namespace haof::analysis
