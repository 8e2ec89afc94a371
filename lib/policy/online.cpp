#include "policy/online.hpp"

#include <algorithm>

#include "policy/cooling.hpp"
#include "policy/lmf.hpp"
#include "policy/ranking.hpp"

namespace haof {
namespace {

/// The `published` variant is the paper's. The `wider` one also speeds up a full core, and moves
/// tasks that no replica can help.
enum class Variant : std::uint8_t { published, wider };

/// Once this many cores of a cluster had room and still did not help, its weaker ones are not
/// asked.
constexpr int most_refusals = 3;

/// Asks the strongest core, and if that is full or unsuitable the next strongest.
bool try_stronger_cores(Draft& draft, Aid pair, AidResult (*lmf)(Draft&, const Aid&)) {
    std::vector<int> refusals(draft.system().profile.clusters.size());
    for (const CoreIndex strong : strongest_first(draft.outlook())) {
        int& refused = refusals[draft.system().cores[strong].cluster];
        if (draft.core(strong).mttf <= draft.core(pair.weak).mttf || refused == most_refusals) {
            continue;
        }
        pair.strong = strong;
        const AidResult result = lmf(draft, pair);
        if (result == AidResult::given) {
            return true;
        }
        refused += result == AidResult::declined ? 1 : 0;
    }
    return false;
}

/// Implements lines 7 to 10 of Algorithm 4.
bool relieve(Draft& draft, Aid pair, Variant variant) {
    pair.if_full = variant == Variant::wider ? IfFull::speed_up : IfFull::give_up;
    if (draft.core(pair.weak).limited_by_wear()) {
        return try_stronger_cores(draft, pair, lmf_reassign);
    }
    return try_stronger_cores(draft, pair, lmf_replicate) ||
           (variant == Variant::wider && try_stronger_cores(draft, pair, lmf_reassign));
}

/// Implements Algorithm 4. It accepts edits that lose, which gets it past cores that tie for
/// weakest, but can also make it cycle. So it stops once every core could have had a turn without a
/// new best.
bool balance(Draft& draft, Variant variant) {
    const std::size_t max_idle_rounds = draft.system().cores.size() + 2;
    BestSeen best{draft, outlasts};
    bool gained = false;
    std::size_t idle_rounds = 0;
    const auto stepped = [&] {
        if (best.look()) {
            gained = true;
            idle_rounds = 0;
        }
    };
    while (idle_rounds++ < max_idle_rounds &&
           relieve(draft, {.weak = weakest_first(draft.outlook()).front(), .stepped = stepped},
                   variant)) {
    }
    best.restore();
    return gained;
}

/// Gives every core its turn, weakest first, and takes only steps that gain. This finds the small
/// task that helps where the largest overshoots.
bool refine(Draft& draft) {
    bool gained = false;
    for (const CoreIndex weak : weakest_first(draft.outlook())) {
        const auto gains = [weak](const Outlook& after, const Outlook& before) {
            return after.cores[weak].mttf > before.cores[weak].mttf && outlasts(after, before);
        };
        gained |=
            relieve(draft, {.weak = weak, .only_if = gains, .stepped = [] {}}, Variant::wider);
    }
    return gained;
}

}  // namespace

void online_stage(Draft& draft) {
    cool(draft);
    // Balancing a plan that stays too hot would only give the next epoch something to undo.
    if (draft.system().cores.size() < 2 || is_too_hot(draft)) {
        return;
    }
    while (balance(draft, Variant::published) || balance(draft, Variant::wider) || refine(draft)) {
    }
}

}  // namespace haof
