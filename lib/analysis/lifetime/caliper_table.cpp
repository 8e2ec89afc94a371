#include "analysis/lifetime/caliper_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "analysis/lifetime/caliper_rows.hpp"
#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline analysis {
namespace {

constexpr std::size_t max_table_phases = 1000;

/// Makes one state of all the orders of failure that have the same future. Twelve cores that can
/// lose six have 773,665 orders and 2,510 states, and those stay in the cache.
class StateMerger {
public:
    StateMerger(const CaliperRows& rows, std::size_t survived_failures, std::size_t phases,
                std::string_view file)
        : rows_(rows),
          file_(file),
          survived_failures_(survived_failures),
          phases_(phases),
          state_of_node_(rows.nodes(), system_dead),
          states_(1) {
        add_state({});
    }

    [[nodiscard]] const std::vector<FailureState>& states() const { return states_; }

private:
    void require_within_limit() const {
        if (merged_.size() * phases_ * rows_.cores() > max_table_scales) {
            throw InputError{
                fmt::format("{}: its keys, workloads and cores make over {} scales; give a higher "
                            "--min-alive, or fewer workloads",
                            file_, max_table_scales)};
        }
    }

    StateIndex add_state(const FailedCores& failed) {
        const CaliperRows::Node node = rows_.find(failed).value();
        if (state_of_node_[node] != system_dead) {
            return state_of_node_[node];
        }
        std::vector next(rows_.cores(), system_dead);
        if (failed.size() < survived_failures_) {
            for (const FailedCores& more : rows_.successors(failed)) {
                next[more.back()] = add_state(more);
            }
        }
        const auto index = static_cast<StateIndex>(failed.empty() ? 0 : states_.size());
        const auto [known, is_new] = merged_.try_emplace({rows_.content_of(node), next}, index);
        if (is_new) {
            require_within_limit();
            states_.resize(std::max<std::size_t>(states_.size(), index + 1));
            states_[index] = {rows_.ageing_per_s(node, phases_), std::move(next)};
        }
        return state_of_node_[node] = known->second;
    }

    const CaliperRows& rows_;
    std::string_view file_;
    std::size_t survived_failures_;
    std::size_t phases_;
    std::vector<StateIndex> state_of_node_;
    std::map<std::pair<std::uint32_t, std::vector<StateIndex>>, StateIndex> merged_;
    std::vector<FailureState> states_;
};

/// Returns the first key of `failures` cores that starts with `failed` and has no row, if there is
/// one.
std::optional<FailedCores> missing_row(const CaliperRows& rows, const FailedCores& failed,
                                       std::size_t failures) {
    if (failed.size() == failures) {
        return rows.find(failed) ? std::nullopt : std::optional{failed};
    }
    for (const FailedCores& more : rows.successors(failed)) {
        if (!rows.in_any_order() || std::ranges::is_sorted(more)) {
            if (auto missing = missing_row(rows, more, failures)) {
                return missing;
            }
        }
    }
    return std::nullopt;
}

/// Throws InputError for a missing row. Short keys are checked first, so that the --min-alive that
/// the message suggests works.
void require_rows(const CaliperRows& rows, std::size_t min_alive, std::string_view file) {
    for (std::size_t failures = 1; failures <= rows.cores() - min_alive; ++failures) {
        if (const std::optional<FailedCores> missing = missing_row(rows, {}, failures)) {
            throw InputError{fmt::format(
                "{}: there is no row '{}', which --min-alive {} needs for the time after {}; add "
                "it, or give --min-alive {}",
                file, fmt::join(*missing, ","), min_alive,
                failures == 1 ? "that core has failed" : "those cores have failed in that order",
                rows.cores() - failures + 1)};
        }
    }
}

std::vector<Seconds> phases_of(const CaliperRows& rows, const std::vector<Seconds>& periods,
                               std::string_view file) {
    if (rows.first_repeat_line() == 0) {
        return {forever};
    }
    if (periods.empty()) {
        throw InputError{
            fmt::format("{}:{}: this key is there twice, so the workload changes; give the time "
                        "that each row holds with --remap-period, such as 8760h",
                        file, rows.first_repeat_line())};
    }
    std::size_t count = periods.size();
    for (const std::size_t repeats : rows.repeat_counts()) {
        if (count = std::lcm(count, repeats); count > max_table_phases) {
            throw InputError{
                fmt::format("{}: its workloads repeat only after more than {} changes; give every "
                            "key the same number of rows, and fewer",
                            file, max_table_phases)};
        }
    }
    std::vector<Seconds> phases(count);
    for (std::size_t phase = 0; phase < count; ++phase) {
        phases[phase] = periods[phase % periods.size()];
    }
    return phases;
}

std::vector<std::string> notes_on(const CaliperRows& rows, std::size_t survived_failures) {
    std::vector<std::string> notes;
    if (rows.title_lines() > 0) {
        notes.push_back(
            fmt::format("Skipped {} above the first row.", counted(rows.title_lines(), "line")));
    }
    if (rows.in_any_order() && survived_failures > 1) {
        notes.emplace_back("Every key ascends, so each holds for any order of its failures.");
    }
    return notes;
}

}  // namespace

CaliperTable read_caliper_table(LineReader& lines, const CaliperOptions& options) {
    const CaliperRows rows{lines};
    const std::size_t min_alive =
        options.min_alive.value_or(std::max<std::size_t>(rows.cores() - rows.longest_key(), 1));
    if (min_alive < 1 || min_alive > rows.cores()) {
        throw InputError{fmt::format("--min-alive: {} has {}; give from 1 to {}", lines.file(),
                                     counted(rows.cores(), "core"), rows.cores())};
    }
    require_rows(rows, min_alive, lines.file());
    LoadSharing system{options.slope, std::vector<double>(rows.cores()),
                       phases_of(rows, options.remap_periods, lines.file())};
    const std::size_t survived = rows.cores() - min_alive;
    system.states = StateMerger{rows, survived, system.phases.size(), lines.file()}.states();
    return {std::move(system), notes_on(rows, survived)};
}

}  // namespace haof::analysis
