#include "schedule/edf.hpp"

#include <algorithm>
#include <optional>

namespace haof::inline schedule {
namespace {

/// This time is far beyond any real busy period, and far enough from overflow for the sums below.
constexpr Nanos horizon = Nanos::max() / 8;

/// Utilisations this close to 1 are not told apart in floating point.
constexpr double rounding = 1e-12;

/// Returns h(t), the work that arrives and falls due within an interval of length t.
Nanos due_within(std::span<const Demand> demands, Nanos t) {
    Nanos due{};
    for (const Demand& demand : demands) {
        if (demand.deadline <= t) {
            due += ((t - demand.deadline) / demand.period + 1) * demand.work;
        }
    }
    return due;
}

Nanos arrived_before(std::span<const Demand> demands, Nanos t) {
    Nanos arrived{};
    for (const Demand& demand : demands) {
        arrived += ((t - Nanos{1}) / demand.period + 1) * demand.work;
    }
    return arrived;
}

/// Returns zero if no deadline comes before t.
Nanos last_deadline_before(std::span<const Demand> demands, Nanos t) {
    Nanos last{};
    for (const Demand& demand : demands) {
        if (demand.deadline < t) {
            const auto periods = (t - demand.deadline - Nanos{1}) / demand.period;
            last = std::max(last, demand.deadline + periods * demand.period);
        }
    }
    return last;
}

/// h(t) <= load * t + backlog, so no deadline after backlog / (1 - load) can be missed.
Nanos linear_bound(std::span<const Demand> demands, double load) {
    double backlog_ns = 0;
    for (const Demand& demand : demands) {
        const double early_share = 1 - Seconds{demand.deadline} / Seconds{demand.period};
        backlog_ns += std::max(early_share, 0.0) * static_cast<double>(demand.work.count());
    }
    if (backlog_ns == 0 && load < 1 - rounding) {
        return Nanos::zero();
    }
    const double bound_ns = backlog_ns / (1 - rounding - load);
    const bool usable = bound_ns > 0 && bound_ns < static_cast<double>(horizon.count());
    return usable ? Nanos{static_cast<Nanos::rep>(bound_ns) + 1} : horizon;
}

/// Returns the shorter of the linear bound and the first busy period. At a load of 1 only the busy
/// period exists, and finding it proves, in integers, that the load is not just over 1.
std::optional<Nanos> last_instant_to_check(std::span<const Demand> demands, double load,
                                           int& rounds_left) {
    const Nanos bound = linear_bound(demands, load);
    Nanos busy{1};
    while (busy < bound && rounds_left-- > 0) {
        const Nanos arrived = arrived_before(demands, busy);
        if (arrived <= busy) {
            return busy;
        }
        busy = arrived;
    }
    return bound < horizon ? std::optional{bound} : std::nullopt;
}

}  // namespace

double utilization(std::span<const Demand> demands) {
    double load = 0;
    for (const Demand& demand : demands) {
        if (demand.period != aperiodic) {
            load += Seconds{demand.work} / Seconds{demand.period};
        }
    }
    return load;
}

bool edf_schedulable(std::span<const Demand> demands, int max_rounds) {
    const double load = utilization(demands);
    const auto hopeless = [](const Demand& demand) { return demand.work > demand.deadline; };
    if (load > 1 + rounding || std::ranges::any_of(demands, hopeless)) {
        return false;
    }
    const std::optional<Nanos> last = last_instant_to_check(demands, load, max_rounds);
    if (!last) {
        return false;
    }
    for (Nanos t = *last; t > Nanos::zero();) {
        const Nanos due = due_within(demands, t);
        if (due > t || max_rounds-- <= 0) {
            return false;
        }
        t = due < t ? due : last_deadline_before(demands, t);
    }
    return true;
}

}  // namespace haof::schedule
