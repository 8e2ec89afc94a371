// Compiles a schedule into bit masks, so that the tree analysis can follow its fault scenarios
// quickly. The state is a set of facts: which results are where, which jobs need not run again, and
// which slack is spent. An attempt is a run or a delivery that tests some facts and sets others.

#pragma once

#include "design/schedules/schedule.hpp"

namespace haof::design {

using Word = std::uint64_t;

/// Each fact has a bit only for as long as it matters, and other facts then reuse the bit. So two
/// histories with the same future have the same bits.
struct FaultAutomaton {
    /// The masks that each attempt has.
    enum MaskKind : std::uint8_t {
        needs,     ///< facts that must all hold for it to start
        blockers,  ///< facts of which none may hold for it to start
        gains,     ///< facts that hold once it has succeeded
        spends,    ///< facts that hold once it has started
        mask_kinds
    };

    /// One level of the tree: a slot, or the arrival of a message. The first attempt that can
    /// start does.
    struct Level {
        std::size_t first_attempt = 0;
        std::size_t end_attempt = 0;
    };

    std::size_t words = 1;  ///< the number of words in each mask
    std::vector<Level> levels;
    std::vector<double> faults;       ///< the probability of a fault, by attempt
    std::vector<Word> attempt_masks;  ///< by attempt and MaskKind
    /// By level, these facts must hold after it, or else a job has failed.
    std::vector<Word> required;
    /// By level, these facts no longer matter after it.
    std::vector<Word> expired;

    [[nodiscard]] const Word* masks(std::size_t attempt) const {
        return &attempt_masks[attempt * mask_kinds * words];
    }
};

/// Compiles a schedule under one of the schemes with perfect detection. Each job must have a slot.
/// Throws InputError if the masks would be too large.
FaultAutomaton fault_automaton_of(const Problem& problem, const Schedule& schedule);

}  // namespace haof::design
