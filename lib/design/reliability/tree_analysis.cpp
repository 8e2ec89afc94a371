#include "design/reliability/tree_analysis.hpp"

#include <algorithm>
#include <numeric>

#include "design/reliability/fault_automaton.hpp"

namespace haof::design {
namespace {

/// The distinct nodes on one level: each one's facts, and its probability by the number of faults
/// on the way there.
class Nodes {
public:
    Nodes(std::size_t words, std::size_t counts) : words_(words), counts_(counts) {}

    /// Removes all nodes, and makes room for `most`.
    void reset(std::size_t most) {
        size_ = 0;
        if (facts_.size() < (most + 1) * words_) {
            facts_.resize(2 * (most + 1) * words_);
            masses_.resize(2 * (most + 1) * counts_);
        }
        table_.assign(std::bit_ceil(2 * most), 0);
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    Word* facts(std::size_t node) { return facts_.data() + node * words_; }
    double* masses(std::size_t node) { return masses_.data() + node * counts_; }
    double mass(std::size_t node) {
        return std::accumulate(masses(node), masses(node) + counts_, 0.0);
    }

    /// Returns the buffer in which the caller assembles the facts of the next node.
    Word* draft() { return facts(size_); }

    /// Returns the probability masses of the node that has the draft's facts, adding that node if
    /// there is none.
    double* find_or_add_draft() {
        const Word* const drafted = draft();
        Word hash = 0;
        for (std::size_t w = 0; w < words_; ++w) {
            hash = (hash ^ (hash >> 29U) ^ drafted[w] ^ (drafted[w] >> 32U)) * 0x9e3779b97f4a7c15;
        }
        std::uint32_t* const table = table_.data();
        const std::size_t wrap = table_.size() - 1;
        for (std::size_t place = (hash >> 36U) & wrap;; place = (place + 1) & wrap) {
            if (table[place] == 0) {
                table[place] = static_cast<std::uint32_t>(++size_);
                std::fill_n(masses(size_ - 1), counts_, 0.0);
                return masses(size_ - 1);
            }
            if (same(drafted, facts(table[place] - 1))) {
                return masses(table[place] - 1);
            }
        }
    }

    /// Keeps the `most` likeliest nodes, and returns the probability of the others.
    double prune_to(std::size_t most) {
        std::vector<std::pair<double, std::size_t>> ranked;
        for (std::size_t node = 0; node < size_; ++node) {
            ranked.emplace_back(-mass(node), node);
        }
        std::vector<std::pair<double, std::size_t>> parted = ranked;
        std::ranges::nth_element(parted, parted.begin() + static_cast<std::ptrdiff_t>(most));
        double dropped = 0;
        size_ = 0;
        for (const auto& entry : ranked) {
            if (entry >= parted[most]) {
                dropped -= entry.first;
            } else if (size_++ != entry.second) {
                std::copy_n(facts(entry.second), words_, facts(size_ - 1));
                std::copy_n(masses(entry.second), counts_, masses(size_ - 1));
            }
        }
        return dropped;
    }

private:
    bool same(const Word* one, const Word* other) const {
        Word difference = 0;
        for (std::size_t w = 0; w < words_; ++w) {
            difference |= one[w] ^ other[w];
        }
        return difference == 0;
    }

    std::size_t words_;
    std::size_t counts_;
    std::size_t size_ = 0;
    std::vector<Word> facts_;
    std::vector<double> masses_;
    std::vector<std::uint32_t> table_;  ///< open addressing; a node's position plus one
};

// Only failing scenarios are summed: their sum is often below the rounding error of 1 - R.
class TreeWalk {
public:
    TreeWalk(const FaultAutomaton& automaton, TreeLimits limits)
        : automaton_(automaton),
          limits_(limits),
          words_(automaton.words),
          empty_masks_(FaultAutomaton::mask_kinds * words_),
          nodes_(words_, limits.faults + 1),
          children_(words_, limits.faults + 1) {}

    ProbabilityInterval walk() {
        nodes_.reset(1);
        nodes_.find_or_add_draft()[0] = 1;
        for (level_ = 0; level_ < automaton_.levels.size(); ++level_) {
            children_.reset(2 * nodes_.size());
            for (std::size_t node = 0; node < nodes_.size(); ++node) {
                expand(node);
            }
            std::swap(nodes_, children_);
            if (nodes_.size() > limits_.nodes) {
                unknown_ += nodes_.prune_to(limits_.nodes * 3 / 4 + 1);
            }
        }
        return {std::min(failed_, 1.0), std::min(failed_ + unknown_, 1.0)};
    }

private:
    bool can_start(const Word* facts, const Word* masks) const {
        Word against = 0;
        for (std::size_t w = 0; w < words_; ++w) {
            against |= (masks[FaultAutomaton::needs * words_ + w] & ~facts[w]) |
                       (masks[FaultAutomaton::blockers * words_ + w] & facts[w]);
        }
        return against == 0;
    }

    void expand(std::size_t node) {
        const auto [first, end] = automaton_.levels[level_];
        const Word* masks =
            automaton_.attempt_masks.data() + first * FaultAutomaton::mask_kinds * words_;
        for (std::size_t attempt = first; attempt < end;
             ++attempt, masks += FaultAutomaton::mask_kinds * words_) {
            if (can_start(nodes_.facts(node), masks)) {
                const double fault = automaton_.faults[attempt];
                add_child(node, masks, false, 1 - fault);
                if (fault > 0) {
                    add_child(node, masks, true, fault);
                }
                return;
            }
        }
        add_child(node, empty_masks_.data(), false, 1);
    }

    /// Writes a child's facts to the draft, and returns whether every job can still succeed.
    bool draft_child(const Word* facts, const Word* masks, bool faulty) {
        Word* const draft = children_.draft();
        const Word* const required = automaton_.required.data() + level_ * words_;
        const Word* const expired = automaton_.expired.data() + level_ * words_;
        Word missing = 0;
        for (std::size_t w = 0; w < words_; ++w) {
            const Word after = facts[w] | masks[FaultAutomaton::spends * words_ + w] |
                               (faulty ? 0 : masks[FaultAutomaton::gains * words_ + w]);
            missing |= required[w] & ~after;
            draft[w] = after & ~expired[w];
        }
        return missing == 0;
    }

    void add_child(std::size_t node, const Word* masks, bool faulty, double probability) {
        if (!draft_child(nodes_.facts(node), masks, faulty)) {
            failed_ += probability * nodes_.mass(node);
            return;
        }
        const double* const from = nodes_.masses(node);
        const std::size_t shift = faulty ? 1 : 0;
        if (faulty) {
            unknown_ += probability * from[limits_.faults];
            if (std::all_of(from, from + limits_.faults, [](double mass) { return mass == 0; })) {
                return;
            }
        }
        double* const to = children_.find_or_add_draft();
        for (std::size_t faults = shift; faults <= limits_.faults; ++faults) {
            to[faults] += probability * from[faults - shift];
        }
    }

    const FaultAutomaton& automaton_;
    TreeLimits limits_;
    std::size_t words_;
    std::vector<Word> empty_masks_;  ///< the masks of a slot that stays empty
    Nodes nodes_;
    Nodes children_;
    std::size_t level_ = 0;
    double failed_ = 0;
    double unknown_ = 0;
};

}  // namespace

ProbabilityInterval analyse_tree(const Problem& problem, const Schedule& schedule,
                                 TreeLimits limits) {
    const FaultAutomaton automaton = fault_automaton_of(problem, schedule);
    // A long schedule gets fewer nodes, and so a wider interval, or its analysis could take hours.
    constexpr std::size_t most_work = 400'000'000;
    limits.nodes =
        std::min(limits.nodes, std::max(few_nodes, most_work / automaton.attempt_masks.size()));
    return TreeWalk{automaton, limits}.walk();
}

}  // namespace haof::design
