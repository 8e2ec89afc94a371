#include "control/quarantine/conviction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace haof::inline control {
namespace {

constexpr Seconds first_quarantine = std::chrono::hours{1};
constexpr Seconds longest_quarantine = std::chrono::days{30};
constexpr double quarantine_growth = 4;

constexpr std::string_view before_number = " (conviction ";
constexpr std::string_view before_time = "; retrial when observed_s reaches ";

/// Takes `words` and then a whole number off the front of `text`.
template <typename Number>
bool take_number_after(std::string_view words, std::string_view& text, Number& number) {
    if (!text.starts_with(words)) {
        return false;
    }
    text.remove_prefix(words.size());
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(end - text.data());
    return error == std::errc{};
}

bool is_conviction_without_retrial(std::string_view reason) {
    unsigned count = 0;
    if (!take_number_after("", reason, count) || !take_number_after(" runs of ", reason, count)) {
        return false;
    }
    return reason == fmt::format(
                         " task{} crashed or lost their vote there, and next to none on "
                         "other cores",
                         count == 1 ? "" : "s");
}

}  // namespace

Seconds quarantine_time(int number) {
    return std::min(first_quarantine * std::pow(quarantine_growth, number - 1), longest_quarantine);
}

Conviction convict(std::string evidence, int number, Seconds observed) {
    return {std::move(evidence), number,
            Seconds{std::ceil((observed + quarantine_time(number)).count())}};
}

std::string reason_for(const Conviction& conviction) {
    return fmt::format("{}{}{}{}{:.0f})", conviction.evidence, before_number, conviction.number,
                       before_time, conviction.retrial_at.count());
}

std::optional<Conviction> conviction_in(std::string_view reason, Seconds observed) {
    if (is_conviction_without_retrial(reason)) {
        return convict(std::string{reason}, 1, observed);
    }
    const std::string_view evidence = reason.substr(0, reason.rfind(before_number));
    std::string_view terms = reason.substr(evidence.size());
    std::uint16_t number = 0;
    std::uint64_t retrial_at_s = 0;
    if (!take_number_after(before_number, terms, number) ||
        !take_number_after(before_time, terms, retrial_at_s) || terms != ")" || number == 0) {
        return std::nullopt;
    }
    // A damaged figure must not keep the core out for longer than its conviction allows.
    Conviction conviction = convict(std::string{evidence}, number, observed);
    conviction.retrial_at = std::min(conviction.retrial_at, Seconds{retrial_at_s});
    return conviction;
}

}  // namespace haof::control
