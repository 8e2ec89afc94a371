#include "analysis/logs/sample_clock.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline analysis {
namespace {

constexpr double half_a_day_s = 43200;

/// A log that steps back more often than once in this many is not sorted.
constexpr std::size_t steps_per_step_back = 100;

/// A step is reported as a gap when it is this many times the mean of the others.
constexpr double gap_factor = 100;

}  // namespace

SampleClock::SampleClock(std::string file, const TraceOptions& options,
                         std::span<const LogTimestamp> first_stamps)
    : file_(std::move(file)), max_gap_(options.max_gap), order_(options.date_order) {
    for (const LogTimestamp& stamp : first_stamps) {
        learn_order(stamp);
    }
    std::size_t forward = 0;
    std::size_t back = 0;
    for (std::size_t i = 1; i < first_stamps.size(); ++i) {
        const double step = step_s(first_stamps[i - 1], first_stamps[i]).value_or(0);
        forward += step > 0 ? 1 : 0;
        back += step < 0 ? 1 : 0;
    }
    is_newest_first_ = back > forward * steps_per_step_back;
}

void SampleClock::learn_order(const LogTimestamp& stamp) {
    if (!order_ && std::isnan(stamp.day_first_s + stamp.month_first_s)) {
        order_ = std::isnan(stamp.day_first_s) ? DateOrder::month_first : DateOrder::day_first;
    }
}

bool SampleClock::can_read(const LogTimestamp& stamp) const {
    return !order_ ||
           !std::isnan(order_ == DateOrder::day_first ? stamp.day_first_s : stamp.month_first_s);
}

/// Returns the step in the direction of the log, or std::nullopt if it depends on the unknown order
/// of day and month.
[[gnu::always_inline]] inline std::optional<double> SampleClock::step_s(
    const LogTimestamp& from, const LogTimestamp& to) const {
    const double sign = is_newest_first_ ? -1 : 1;
    const double day_first = sign * (to.day_first_s - from.day_first_s);
    const double month_first = sign * (to.month_first_s - from.month_first_s);
    if (to.has_time && !to.has_date && !from.has_date) {
        return day_first < -half_a_day_s ? day_first + 2 * half_a_day_s : day_first;
    }
    if (order_) {
        return order_ == DateOrder::day_first ? day_first : month_first;
    }
    // Either the date is the same, or the log has just passed midnight.
    const double shorter = std::abs(day_first) < std::abs(month_first) ? day_first : month_first;
    const bool is_clear =
        std::abs(day_first - month_first) < 1 || std::abs(shorter) <= half_a_day_s;
    return is_clear ? std::optional{shorter} : std::nullopt;
}

bool SampleClock::goes_back_to(const LogTimestamp& stamp) const {
    return last_ && (stamp.has_date != last_->has_date || stamp.has_time != last_->has_time ||
                     step_s(*last_, stamp).value_or(0) < 0);
}

std::optional<double> SampleClock::advance(const LogTimestamp& stamp, std::size_t line) {
    learn_order(stamp);
    if (!last_) {
        last_ = stamp;
        return std::nullopt;
    }
    const std::optional<double> step = step_s(*last_, stamp);
    *last_ = stamp;
    if (!step) {
        throw InputError{
            fmt::format("{}:{}: the dates may have the day or the month first; say which with "
                        "--date-order dmy or --date-order mdy",
                        file_, line)};
    }
    if (*step < 0 || (max_gap_ && *step > max_gap_->count())) {
        (*step < 0 ? steps_back_ : gaps_).add(line);
        return usual_step_s().value_or(0);
    }
    ++steps_;
    total_s_ += *step;
    last_step_s_ = *step > 0 ? *step : last_step_s_;
    if (*step > longest_step_s_) {
        longest_step_s_ = *step;
        longest_step_line_ = line;
    }
    return *step;
}

// The mean is too long after a gap, and the last step is too long where several samples share a
// second, so this takes the smaller.
std::optional<double> SampleClock::usual_step_s() const {
    return total_s_ > 0
               ? std::optional{std::min(total_s_ / static_cast<double>(steps_), last_step_s_)}
               : std::nullopt;
}

std::vector<std::string> SampleClock::notes() const {
    std::vector<std::string> notes;
    if (steps_back_.count * steps_per_step_back > steps_) {
        throw InputError{
            fmt::format("{}:{}: the time goes back here, and {} in all; sort the rows, or give "
                        "--time-column or --interval",
                        file_, steps_back_.first_line, counted(steps_back_.count, "time"))};
    }
    if (steps_back_.count > 0) {
        notes.push_back(fmt::format(
            "The clock went back {}, first at line {}. Each counts as one usual interval.",
            counted(steps_back_.count, "time"), steps_back_.first_line));
    }
    if (gaps_.count > 0) {
        notes.push_back(fmt::format("Left out {} over --max-gap, the first before line {}.",
                                    counted(gaps_.count, "gap"), gaps_.first_line));
    }
    const double rest_s = total_s_ - longest_step_s_;
    if (max_gap_ || steps_ < 10 ||
        longest_step_s_ <= gap_factor * rest_s / static_cast<double>(steps_)) {
        return notes;
    }
    const std::string gap = readable(Seconds{longest_step_s_});
    if (Seconds{longest_step_s_} > year && longest_step_s_ > gap_factor * rest_s) {
        throw InputError{
            fmt::format("{}:{}: the time jumps by {}, as when a clock is set; give the longest "
                        "true pause with --max-gap",
                        file_, longest_step_line_, gap)};
    }
    notes.push_back(
        fmt::format("A sample holds for {} before line {}. If the board was off, give --max-gap.",
                    gap, longest_step_line_));
    return notes;
}

}  // namespace haof::analysis
