// Reads the board whose life `haofctl lifetime` estimates. It comes from a CALIPER table of Weibull
// scales, from a configuration (a new board), or from a history (a board with its recorded wear).
#pragma once

#include "analysis/lifetime/from_history.hpp"
#include "history/reader.hpp"
#include "lifetime/lifetime_query.hpp"

namespace haof::ctl {

/// Describes the board whose life is estimated.
struct LifetimeSubject {
    std::string source;  ///< "table", "configuration", or where a history comes from
    std::string description;
    std::vector<std::string> notes;

    /// This is set where there are tasks to plan. Otherwise `fixed` is all that is known.
    std::optional<LifetimeScenario> scenario;
    LoadSharing fixed;
    std::vector<WearingCore> recorded;  ///< each core's wear so far; only for a history
    std::optional<Kelvin> last_ambient;

    [[nodiscard]] bool is_history() const { return !recorded.empty(); }
};

/// Reads the subject from --table, --config or the history. Throws InputError and Infeasible.
LifetimeSubject read_subject(const Arguments& arguments);

struct HistoryOverrides {
    std::optional<LifetimeScenario> scenario;  ///< replaces that of the latest session
    std::optional<std::size_t> min_alive;
};

/// Throws InputError for a history without wear, and Infeasible.
LifetimeSubject subject_of(const HistoryReader& history, const HistoryOverrides& overrides);

}  // namespace haof::ctl
