#include "policy/haof/online_stage.hpp"

#include "policy/common/cooling.hpp"
#include "policy/common/ranking.hpp"
#include "policy/haof/largest_gain_first.hpp"

namespace haof::inline policy {
namespace {

/// The `published` variant is the paper's. The `wider` one also speeds up a full core, and moves
/// tasks that no replica can help.
enum class Variant : std::uint8_t { published, wider };

/// Once this many cores of a cluster had room and still did not help, its weaker ones are not
/// asked.
constexpr int most_refusals = 3;

/// Asks the strongest core, and if that is full or unsuitable the next strongest.
bool try_stronger_cores(PlanBuilder& builder, CorePair pair,
                        RebalanceResult (*rebalance)(PlanBuilder&, const CorePair&)) {
    std::vector<int> refusals(builder.system().profile.clusters.size());
    for (const CoreIndex strong : strongest_first(builder.estimate())) {
        int& refused = refusals[builder.system().cores[strong].cluster];
        if (builder.core(strong).mttf <= builder.core(pair.weak).mttf || refused == most_refusals) {
            continue;
        }
        pair.strong = strong;
        const RebalanceResult result = rebalance(builder, pair);
        if (result == RebalanceResult::applied) {
            return true;
        }
        refused += result == RebalanceResult::declined ? 1 : 0;
    }
    return false;
}

/// Implements lines 7 to 10 of Algorithm 4.
bool relieve(PlanBuilder& builder, CorePair pair, Variant variant) {
    pair.if_full = variant == Variant::wider ? IfFull::speed_up : IfFull::give_up;
    if (builder.core(pair.weak).limited_by_wear()) {
        return try_stronger_cores(builder, pair, reassign_largest_first);
    }
    return try_stronger_cores(builder, pair, replicate_largest_first) ||
           (variant == Variant::wider && try_stronger_cores(builder, pair, reassign_largest_first));
}

/// Implements Algorithm 4. It accepts edits that lose, which gets it past cores that tie for
/// weakest, but can also make it cycle. So it stops once every core could have had a turn without a
/// new best.
bool balance(PlanBuilder& builder, Variant variant) {
    const std::size_t max_idle_rounds = builder.system().cores.size() + 2;
    BestSeen best{builder, outlasts};
    bool gained = false;
    std::size_t idle_rounds = 0;
    const auto on_edit = [&] {
        if (best.update()) {
            gained = true;
            idle_rounds = 0;
        }
    };
    while (idle_rounds++ < max_idle_rounds &&
           relieve(builder, {.weak = weakest_first(builder.estimate()).front(), .on_edit = on_edit},
                   variant)) {
    }
    best.restore();
    return gained;
}

/// Gives every core its turn, weakest first, and takes only steps that gain. This finds the small
/// task that helps where the largest overshoots.
bool refine(PlanBuilder& builder) {
    bool gained = false;
    for (const CoreIndex weak : weakest_first(builder.estimate())) {
        const auto gains = [weak](const MttfEstimate& after, const MttfEstimate& before) {
            return after.cores[weak].mttf > before.cores[weak].mttf && outlasts(after, before);
        };
        gained |=
            relieve(builder, {.weak = weak, .only_if = gains, .on_edit = [] {}}, Variant::wider);
    }
    return gained;
}

}  // namespace

void online_stage(PlanBuilder& builder) {
    cool(builder);
    // Balancing a plan that stays too hot would only give the next epoch something to undo.
    if (builder.system().cores.size() < 2 || is_too_hot(builder)) {
        return;
    }
    while (balance(builder, Variant::published) || balance(builder, Variant::wider) ||
           refine(builder)) {
    }
}

}  // namespace haof::policy
