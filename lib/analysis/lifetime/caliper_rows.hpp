// Parses and stores the rows of a CALIPER table, for read_caliper_table(). Each row has a key,
// which lists the failed cores, and a Weibull scale for each core.

#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

#include "analysis/lifetime/load_sharing.hpp"
#include "analysis/logs/line_reader.hpp"

namespace haof::inline analysis {

/// These limits keep any table within about a gigabyte of memory.
inline constexpr std::size_t max_table_lines = 4'000'000;
inline constexpr std::size_t max_table_scales = 1U << 25U;

/// A row's key: the failed cores, in the order of their failures.
using FailedCores = boost::container::small_vector<std::uint8_t, 16>;

/// The rows of a CALIPER table, as a tree of failures. Rows with the same numbers are parsed and
/// kept once, as most differ only in the order of their key.
class CaliperRows {
public:
    using Node = std::uint32_t;

    /// Throws InputError, which names the line.
    explicit CaliperRows(LineReader& lines);

    [[nodiscard]] std::size_t cores() const { return cores_; }
    [[nodiscard]] std::size_t nodes() const { return nodes_.size(); }
    [[nodiscard]] std::size_t longest_key() const { return longest_key_; }
    [[nodiscard]] std::size_t title_lines() const { return title_lines_; }
    /// Returns whether every key ascends, and so stands for all orders of its cores.
    [[nodiscard]] bool in_any_order() const { return keys_ascend_; }

    /// Returns the first line that repeats a key, or 0 if none does.
    [[nodiscard]] std::size_t first_repeat_line() const { return first_repeat_line_; }
    /// Returns the distinct numbers of rows that keys have.
    [[nodiscard]] std::set<std::size_t> repeat_counts() const;

    /// Returns std::nullopt if the key has no row.
    [[nodiscard]] std::optional<Node> find(FailedCores failed) const;
    /// Returns the keys that one more failure leads to, whether or not they have rows.
    [[nodiscard]] std::vector<FailedCores> successors(const FailedCores& failed) const;

    /// Returns a number that is equal for keys whose rows are the same.
    [[nodiscard]] std::uint32_t content_of(Node node) const { return nodes_[node].content; }
    /// Returns the rates as FailureState holds them. The key's rows repeat to fill the phases.
    [[nodiscard]] std::vector<double> ageing_per_s(Node node, std::size_t phases) const;

private:
    struct TreeNode {
        std::uint32_t content = 0;   ///< an index into contents_
        std::uint32_t children = 0;  ///< where its children start in children_, or 0
    };

    /// A key's last row, and through `earlier` the others.
    struct Content {
        std::uint32_t earlier = 0;
        std::size_t rows = 0;
        std::vector<double> ageing_per_s;
    };

    void add(const Line& line);
    bool read_initial_row(std::string_view key, std::string_view numbers);
    Node insert_key(const FailedCores& failed);
    std::uint32_t content_with(std::uint32_t earlier, CoreSet failed, std::string_view numbers);

    std::size_t cores_ = 0;
    std::size_t longest_key_ = 0;
    std::size_t title_lines_ = 0;
    std::size_t first_repeat_line_ = 0;
    bool keys_ascend_ = true;
    std::vector<TreeNode> nodes_{1};
    std::vector<Node> children_{0};
    /// The first entry stands for a key without a row.
    std::vector<Content> contents_{1};
    std::unordered_map<std::string, std::uint32_t> content_by_text_;
    std::string text_;
};

}  // namespace haof::analysis
