// This is the only file that includes the SIMD library Highway, which compiles it once for each
// instruction set. A trial draws each core's endurance, which is the further age at which it fails,
// only once. The failures then follow deterministically, so a life is a continuous function of one
// number for each core. That is what lets a lattice beat random points.

#include "analysis/lifetime/trial_kernels.hpp"

// Only Highway's headers are used. Its library times the clock whenever it is loaded, which takes
// longer than an estimate, and Debian has no static one for the board.
#define HWY_IS_DEBUG_BUILD 0
#ifdef __x86_64__
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#else
#define HWY_COMPILE_ONLY_STATIC
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "analysis/lifetime/trial_kernels.cpp"
#include <hwy/foreach_target.h>
// These two headers must come after foreach_target.h.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace haof::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, trial_lanes> reals;
constexpr hn::RebindToSigned<decltype(reals)> integers;
constexpr hn::RebindToUnsigned<decltype(reals)> bits;
using Reals = hn::Vec<decltype(reals)>;
using Integers = hn::Vec<decltype(integers)>;
using Bits = hn::Vec<decltype(bits)>;
// std::array is compiled for no instruction set, so it cannot construct NEON's vectors.
using ByCore = Reals[max_sharing_cores];  // NOLINT(*-avoid-c-arrays)

/// The points form a Korobov lattice: coordinate j of point i is the radical inverse of i, times
/// this multiplier to the power j. The random shifts keep the estimate unbiased for any odd
/// multiplier, which only decides how fast the interval narrows.
constexpr std::uint32_t lattice_multiplier = 774317;

/// No endurance falls below this, so that a failed core's time to fail is x / 0 and never 0 / 0.
constexpr float least_endurance = 1e-20F;

HWY_INLINE Reals all(float value) {
    return hn::Set(reals, value);
}

HWY_INLINE Reals between(Reals value, float high) {
    return hn::Min(hn::Max(value, all(0)), all(high));
}

std::uint32_t radical_inverse(std::uint32_t index) {
    index = __builtin_bswap32(index);
    index = (index & 0x0f0f0f0fU) << 4U | (index >> 4U & 0x0f0f0f0fU);
    index = (index & 0x33333333U) << 2U | (index >> 2U & 0x33333333U);
    return (index & 0x55555555U) << 1U | (index >> 1U & 0x55555555U);
}

/// Returns the cumulative hazard at which a core fails. Folding the coordinate like a tent leaves
/// it uniform and makes the life periodic in it, which a lattice needs.
HWY_INLINE Reals exponential(Bits coordinate) {
    const Integers whole = hn::BitCast(integers, coordinate);
    const Reals folded = hn::ConvertTo(reals, hn::Xor(whole, hn::BroadcastSignBit(whole)));
    const Reals uniform = hn::MulAdd(folded, all(0x1p-31F), all(0x1p-32F));
    return hn::Max(hn::Neg(hn::Log(reals, uniform)), all(0x1p-26F));
}

/// Returns (initial_hazard + hazard)^(1 / slope) - initial_age, in forms that avoid cancellation.
HWY_INLINE Reals endurance_of(const TrialTables& tables, std::size_t core, Reals hazard) {
    const float age = tables.initial_age[core];
    const float so_far = tables.initial_hazard[core];
    if (tables.slope == 2) {
        const Reals end = hn::Sqrt(hazard + all(so_far));
        return age == 0 ? end : hazard / (end + all(age));
    }
    const Reals power = all(1 / tables.slope);
    if (so_far < 1) {
        return hn::Exp(reals, hn::Log(reals, hazard + all(so_far)) * power) - all(age);
    }
    return all(age) * hn::Expm1(reals, hn::Log1p(reals, hazard / all(so_far)) * power);
}

/// CALIPER's Algorithm 1: each core ages at a constant rate from one failure to the next.
class SteadyAgeing {
public:
    explicit SteadyAgeing(const TrialTables& tables) : table_(tables.ageing.data()) {}

    HWY_INLINE void enter(Integers row, Reals /*now*/, bool is_start) {
        row_ = row;
        is_start_ = is_start;
    }

    HWY_INLINE Reals time_to_age(std::size_t core, Reals age) {
        rate_[core] = is_start_ ? all(table_[core]) : hn::GatherIndex(reals, table_ + core, row_);
        return age / rate_[core];
    }

    /// Returns the age that the core gains in `time`. time_to_age() must have been called for it.
    HWY_INLINE Reals age_within(std::size_t core, Reals time) const { return time * rate_[core]; }

private:
    ByCore rate_;
    Integers row_;
    const float* table_;
    bool is_start_ = true;
};

/// CALIPER's Algorithm 2: the rates repeat in a cycle of phases. It walks one cycle and counts the
/// others, so the cost does not grow with the number of changes in a life.
class PhasedAgeing {
public:
    explicit PhasedAgeing(const TrialTables& tables) : tables_(tables) {}

    HWY_INLINE void enter(Integers row, Reals now, bool /*is_start*/) {
        row_ = row;
        into_cycle_ = split(now).rest;
    }

    HWY_INLINE Reals time_to_age(std::size_t core, Reals age) {
        per_cycle_[core] = age_in_cycle(core, all(tables_.cycle));
        so_far_[core] = age_in_cycle(core, into_cycle_);
        const Reals goal = so_far_[core] + age;
        const Reals cycles = hn::Floor(goal / per_cycle_[core]);
        Reals left = hn::NegMulAdd(cycles, per_cycle_[core], goal);
        Reals time = hn::MulSub(cycles, all(tables_.cycle), into_cycle_);
        for (std::size_t phase = 0; phase < tables_.phases.size(); ++phase) {
            const Reals rate = rate_in(phase, core);
            time += between(left / rate, tables_.phases[phase]);
            left = hn::NegMulAdd(rate, all(tables_.phases[phase]), left);
        }
        return hn::IfThenElse(per_cycle_[core] > all(0), hn::Max(time, all(0)), hn::Inf(reals));
    }

    /// Returns the age that the core gains in `time`. time_to_age() must have been called for it.
    HWY_INLINE Reals age_within(std::size_t core, Reals time) const {
        const auto [cycles, rest] = split(into_cycle_ + time);
        return hn::MulAdd(cycles, per_cycle_[core], age_in_cycle(core, rest)) - so_far_[core];
    }

private:
    struct Split {
        Reals cycles;
        Reals rest;
    };

    HWY_INLINE Split split(Reals time) const {
        const Reals cycles = hn::Floor(time / all(tables_.cycle));
        return {cycles, between(hn::NegMulAdd(cycles, all(tables_.cycle), time), tables_.cycle)};
    }

    HWY_INLINE Reals rate_in(std::size_t phase, std::size_t core) const {
        return hn::GatherIndex(reals, &tables_.ageing[phase * tables_.next_row.size() + core],
                               row_);
    }

    HWY_INLINE Reals age_in_cycle(std::size_t core, Reals until) const {
        Reals age = all(0);
        for (std::size_t phase = 0; phase < tables_.phases.size(); ++phase) {
            age = hn::MulAdd(rate_in(phase, core), between(until, tables_.phases[phase]), age);
            until -= all(tables_.phases[phase]);
        }
        return age;
    }

    ByCore per_cycle_;
    ByCore so_far_;
    Reals into_cycle_;
    Integers row_;
    const TrialTables& tables_;
};

template <class Ageing>
HWY_INLINE Reals life_of(const TrialTables& tables, ByCore& endurance) {
    const std::size_t cores = tables.cores;
    const Integers dead = hn::Set(integers, tables.dead_row);
    Ageing ageing{tables};
    Integers row = hn::Zero(integers);
    Reals now = all(0);
    for (bool is_start = true;; is_start = false) {
        ageing.enter(row, now, is_start);
        Reals wait = hn::Inf(reals);
        Integers failing = hn::Zero(integers);
        for (std::size_t core = 0; core < cores; ++core) {
            const Reals time = ageing.time_to_age(core, endurance[core]);
            failing = hn::IfThenElse(hn::RebindMask(integers, time < wait),
                                     hn::Set(integers, static_cast<std::int32_t>(core)), failing);
            wait = hn::Min(wait, time);
        }
        wait = hn::IfThenZeroElse(hn::RebindMask(reals, row == dead), wait);
        now += wait;
        row = hn::GatherIndex(integers, tables.next_row.data(), row + failing);
        if (hn::AllTrue(integers, row == dead)) {
            return now;
        }
        // Each survivor keeps its own age. CALIPER's paper gives it that of the core that failed.
        for (std::size_t core = 0; core < cores; ++core) {
            endurance[core] =
                hn::Max(endurance[core] - ageing.age_within(core, wait), all(least_endurance));
        }
    }
}

void run_trials(const TrialTables& tables, const TrialBlock& block) {
    ByCore endurance;
    for (std::uint32_t point = 0; point < block.points; ++point) {
        for (std::size_t lane = 0; lane < trial_lanes; lane += hn::Lanes(reals)) {
            std::uint32_t coordinate = radical_inverse(block.first_point + point);
            for (std::size_t core = 0; core < tables.cores; ++core) {
                const Bits shift = hn::LoadU(bits, block.shifts + core * trial_lanes + lane);
                const Reals hazard = exponential(hn::Add(hn::Set(bits, coordinate), shift));
                endurance[core] = hn::Max(endurance_of(tables, core, hazard), all(least_endurance));
                coordinate *= lattice_multiplier;
            }
            const Reals life = tables.phases.empty() ? life_of<SteadyAgeing>(tables, endurance)
                                                     : life_of<PhasedAgeing>(tables, endurance);
            hn::StoreU(life, reals, block.lives + point * trial_lanes + lane);
        }
    }
}

}  // namespace
}  // namespace haof::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace haof::inline analysis {

std::vector<TrialKernel> trial_kernels() {
    std::vector<TrialKernel> kernels;
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi2");
    if (avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw")) {
        kernels.push_back({"AVX-512", N_AVX3::run_trials});
    }
    if (avx2) {
        kernels.push_back({"AVX2", N_AVX2::run_trials});
    }
#endif
    kernels.push_back({hwy::TargetName(HWY_STATIC_TARGET), HWY_STATIC_DISPATCH(run_trials)});
    return kernels;
}

}  // namespace haof::analysis
#endif
