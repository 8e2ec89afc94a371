// Converts the timestamps of a log into the time for which each sample holds. Both log readers use
// it to cope with ambiguous dates, reversed order, clocks that jump and pauses in the logging.

#pragma once

#include <span>
#include <string>

#include "analysis/logs/trace_options.hpp"
#include "parse/timestamp.hpp"

namespace haof::inline analysis {

/// Follows the timestamps of one log. A board without a battery sets its clock late, and local time
/// goes back every autumn, so a rare step back is not an error.
class SampleClock {
public:
    /// The `first_stamps` show the order of dates, and whether the newest sample comes first.
    SampleClock(std::string file, const TraceOptions& options,
                std::span<const LogTimestamp> first_stamps);

    [[nodiscard]] bool is_newest_first() const { return is_newest_first_; }

    /// Returns whether the stamp is a valid date in the log's order of day and month.
    [[nodiscard]] bool can_read(const LogTimestamp& stamp) const;
    /// Returns whether the stamp lies before the previous one, or differs from it in having a date
    /// or a time.
    [[nodiscard]] bool goes_back_to(const LogTimestamp& stamp) const;

    /// Returns the seconds since the previous stamp, or std::nullopt for the first. A step back, or
    /// a gap over --max-gap, counts as one usual step. Throws InputError if the result depends on
    /// the unknown order of day and month.
    std::optional<double> advance(const LogTimestamp& stamp, std::size_t line);

    /// Makes the next stamp count as a first one. Readers call it for a sample that has no time.
    void forget_last() { last_.reset(); }

    /// Returns the usual time between samples, or std::nullopt before any time has passed.
    [[nodiscard]] std::optional<double> usual_step_s() const;

    /// Returns sentences for the user about steps back and gaps. Throws InputError for times that
    /// cannot be believed.
    [[nodiscard]] std::vector<std::string> notes() const;

private:
    struct AnomalyCount {
        std::size_t count = 0;
        std::size_t first_line = 0;

        void add(std::size_t line) { first_line = count++ == 0 ? line : first_line; }
    };

    void learn_order(const LogTimestamp& stamp);
    [[nodiscard]] std::optional<double> step_s(const LogTimestamp& from,
                                               const LogTimestamp& to) const;

    std::string file_;
    std::optional<Seconds> max_gap_;
    std::optional<DateOrder> order_;
    bool is_newest_first_ = false;

    std::optional<LogTimestamp> last_;
    std::size_t steps_ = 0;
    double total_s_ = 0;
    double last_step_s_ = 0;
    double longest_step_s_ = 0;
    std::size_t longest_step_line_ = 0;
    AnomalyCount steps_back_;
    AnomalyCount gaps_;
};

}  // namespace haof::analysis
