// Reads from the options what `haofctl lifetime` is asked: the precision, the ambients and loads to
// try, the percentiles and the target.
#pragma once

#include "analysis/lifetime/from_config.hpp"
#include "analysis/lifetime/monte_carlo.hpp"
#include "cli/arguments.hpp"

namespace haof::ctl {

/// Says how the conditions differ from those that were configured or recorded.
struct WhatIf {
    std::optional<Kelvin> ambient;
    std::optional<double> load;  ///< a factor on the tasks' run times
};

/// Holds a life that the mean must reach or, if `survival` is set, that this share of all boards
/// must reach.
struct LifeTarget {
    Seconds life{};
    std::optional<double> survival;
};

/// Holds what `haofctl lifetime` is asked.
struct LifetimeQuery {
    SamplingOptions sampling;
    ParallelFor parallel_for{};
    std::vector<double> failed_shares{0.01, 0.1, 0.5, 0.9};
    bool compare = false;
    std::optional<LifeTarget> target;
    /// More than one entry makes a sweep, of the ambient or of the load.
    std::vector<WhatIf> what_ifs{1};

    [[nodiscard]] bool sweeps_ambient() const {
        return what_ifs.front().ambient != what_ifs.back().ambient;
    }
};

// These readers throw an InputError that names the option.
LifetimeQuery read_lifetime_query(const Arguments& arguments);
std::vector<Seconds> read_spans(const Arguments& arguments, std::string_view option);
std::vector<Phase> read_phases(const Arguments& arguments);

}  // namespace haof::ctl
