#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace haof {

/// How a job is protected against soft errors.
enum class Mode : std::uint8_t { single, retry, duplicate, vote, triplicate };

inline constexpr std::array all_modes{Mode::single, Mode::retry, Mode::duplicate, Mode::vote,
                                      Mode::triplicate};

/// No job runs more often than this, spare included.
inline constexpr std::size_t max_runs = 3;

/// The runs that every job makes.
constexpr std::size_t copy_count(Mode mode) {
    return mode == Mode::triplicate ? 3 : mode == Mode::duplicate || mode == Mode::vote ? 2 : 1;
}

/// Whether each job makes several runs and compares their results.
constexpr bool compares_results(Mode mode) {
    return copy_count(mode) > 1;
}

/// Whether time for one more run is reserved beside the first copy. Such a mode keeps all its
/// runs on one core at one frequency.
constexpr bool has_spare(Mode mode) {
    return mode == Mode::retry || mode == Mode::vote;
}

constexpr std::size_t run_count(Mode mode) {
    return copy_count(mode) + (has_spare(mode) ? 1 : 0);
}

std::string_view name_of(Mode mode);
std::optional<Mode> mode_named(std::string_view name);

}  // namespace haof
