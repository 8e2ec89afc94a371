#include "policy/online.hpp"

#include <algorithm>

#include "policy/cooling.hpp"
#include "policy/lmf.hpp"
#include "policy/ranking.hpp"

namespace haof {
namespace {

/// As printed, or also speeding up a full core and moving tasks that no replica can help.
enum class Reach : std::uint8_t { printed, wider };

/// Once this many cores of a cluster had room and still did not help, its weaker ones are not
/// asked.
constexpr int most_refusals = 3;

/// Asks the strongest core, and if that is full or unsuitable the next strongest.
bool ask_around(Draft& draft, Aid aid, AidResult (*lmf)(Draft&, const Aid&)) {
    std::vector<int> refusals(draft.system().profile.clusters.size());
    for (const CoreIndex strong : strongest_first(draft.outlook())) {
        int& refused = refusals[draft.system().cores[strong].cluster];
        if (draft.core(strong).mttf <= draft.core(aid.weak).mttf || refused == most_refusals) {
            continue;
        }
        aid.strong = strong;
        const AidResult result = lmf(draft, aid);
        if (result == AidResult::given) {
            return true;
        }
        refused += result == AidResult::declined ? 1 : 0;
    }
    return false;
}

/// Lines 7 to 10.
bool relieve(Draft& draft, Aid aid, Reach reach) {
    aid.if_full = reach == Reach::wider ? IfFull::speed_up : IfFull::give_up;
    if (draft.core(aid.weak).limited_by_wear()) {
        return ask_around(draft, aid, lmf_reassign);
    }
    return ask_around(draft, aid, lmf_replicate) ||
           (reach == Reach::wider && ask_around(draft, aid, lmf_reassign));
}

/// Algorithm 4. It takes steps that lose, which gets it past cores that tie for weakest, but can
/// also make it cycle: it stops once every core could have had a turn without a new best.
bool balance(Draft& draft, Reach reach) {
    const std::size_t patience = draft.system().cores.size() + 2;
    BestSeen best{draft, outlasts};
    bool gained = false;
    std::size_t idle_rounds = 0;
    const auto stepped = [&] {
        if (best.look()) {
            gained = true;
            idle_rounds = 0;
        }
    };
    while (idle_rounds++ < patience &&
           relieve(draft, {.weak = weakest_first(draft.outlook()).front(), .stepped = stepped},
                   reach)) {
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
        gained |= relieve(draft, {.weak = weak, .only_if = gains, .stepped = [] {}}, Reach::wider);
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
    while (balance(draft, Reach::printed) || balance(draft, Reach::wider) || refine(draft)) {
    }
}

}  // namespace haof
