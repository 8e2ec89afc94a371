#include "parse/duration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/suggest.hpp"

namespace haof::inline parse {
namespace {

using RealNanos = std::chrono::duration<double, std::nano>;

struct Unit {
    std::string_view symbol;
    RealNanos length;
};

constexpr std::array<Unit, 10> units{{{"ns", Nanos{1}},
                                      {"us", std::chrono::microseconds{1}},
                                      {"\u00b5s", std::chrono::microseconds{1}},
                                      {"\u03bcs", std::chrono::microseconds{1}},
                                      {"ms", std::chrono::milliseconds{1}},
                                      {"s", std::chrono::seconds{1}},
                                      {"min", std::chrono::minutes{1}},
                                      {"h", std::chrono::hours{1}},
                                      {"d", std::chrono::days{1}},
                                      {"y", year}}};

RealNanos parse_span(std::string_view typed) {
    const std::string_view text = trimmed(typed);
    const char* const end = text.data() + text.size();
    double count = 0;
    const auto [rest, error] = std::from_chars(text.data(), end, count);
    const auto* const unit = std::ranges::find(units, trimmed({rest, end}), &Unit::symbol);
    if (error != std::errc{} || unit == units.end() ||
        !std::isfinite(count * unit->length.count())) {
        throw InputError{fmt::format(
            "{} is not a duration; write a number and one of us, ms, s, min, h, d or y, as in 1.5s",
            in_quotes(typed))};
    }
    if (std::signbit(count)) {
        throw InputError{fmt::format("{} is negative; leave out the sign", in_quotes(typed))};
    }
    return count * unit->length;
}

}  // namespace

Nanos parse_duration(std::string_view text) {
    const RealNanos span = parse_span(text);
    if (span > 290 * year) {
        throw InputError{fmt::format("{} is too long; give at most 290y", in_quotes(text))};
    }
    return Nanos{std::llround(span.count())};
}

Seconds parse_seconds(std::string_view text) {
    return parse_span(text);
}

}  // namespace haof::parse
