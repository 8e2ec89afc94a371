// Models a piece of work with no protection, with triple modular redundancy (TMR) or with
// checkpoints, for `haof-design mitigate`. The equations and figures cited are those of CLRFrame,
// by Sahoo, Veeravalli and Kumar.

#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "design/mitigation/time_distribution.hpp"

namespace haof::design {

enum class Method : std::uint8_t { none, tmr, checkpoint };
inline constexpr std::array<std::string_view, 3> method_names{"none", "tmr", "checkpoint"};

inline constexpr std::size_t max_intervals = 10'000;

struct Protection {
    Method method = Method::none;
    Seconds vote{};  ///< the voter's time under TMR

    // The rest applies to checkpoints, whose validation and saving are taken to be free of faults.
    std::optional<std::size_t> intervals;  ///< std::nullopt asks for the best number
    Seconds validate{};
    Seconds save{};
    double coverage = 1;  ///< the share of faulty intervals that validation catches
};

/// The reliability, time, area and energy of an instruction, a module, a task or an application
/// (CLRFrame's Eq. 7).
struct WorkMetrics {
    /// This is -ln of the probability that the result is right. It adds up in a sequence, and keeps
    /// its digits at either extreme.
    double hazard = 0;
    Seconds mean_time{};
    TimeDistribution time;
    double processor_area = 0;  ///< shared with the other parts of a sequence
    double own_area = 0;        ///< the area of accelerators, which adds up
    double joules = 0;

    [[nodiscard]] double error_probability() const { return -std::expm1(-hazard); }
    [[nodiscard]] double area() const { return processor_area + own_area; }
    [[nodiscard]] double mean_watts() const { return joules / mean_time.count(); }
};

/// Returns the metrics of work without protection, on a processor of that area and power.
WorkMetrics unprotected_work(Seconds time, double faults_per_s, double area = 1, double watts = 1);

/// Returns the metrics of `body` under the protection, by the method's Markov chain. Checkpoints
/// need a `body` of fixed time, over which its faults are spread evenly. Without a number of
/// intervals they take the best for the `deadline`.
WorkMetrics protect(const WorkMetrics& body, const Protection& protection,
                    Seconds deadline = forever);

/// Returns the number of intervals that is least likely to miss the deadline. A tie goes to the
/// least mean time.
std::size_t best_intervals(const WorkMetrics& body, const Protection& protection, Seconds deadline);

/// Returns the metrics of one piece of work after another, where an error in either spoils the
/// whole. CLRFrame's Eq. 8 takes the larger error probability, which is only a bound.
WorkMetrics in_sequence(const WorkMetrics& first, const WorkMetrics& second);
WorkMetrics repeated(const WorkMetrics& once, std::uint64_t count);

/// Returns how many times less likely an error has become (CLRFrame's Eq. 4).
double masking_factor(const WorkMetrics& before, const WorkMetrics& after);

}  // namespace haof::design
