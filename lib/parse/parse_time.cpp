#include "parse/parse_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/ascii.hpp"
#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "parse/duration.hpp"
#include "parse/timestamp.hpp"

namespace haof::inline parse {

UtcTime parse_time(std::string_view text, UtcTime now) {
    using std::chrono::days;
    using std::chrono::milliseconds;
    const std::string lower = lower_case(text);
    if (lower == "now") {
        return now;
    }
    if (lower == "today" || lower == "yesterday") {
        return std::chrono::floor<days>(now) - days{lower == "today" ? 0 : 1};
    }
    if (const std::optional<double> time_s = parse_iso_time_s(text)) {
        return UtcTime{std::chrono::round<milliseconds>(Seconds{*time_s})};
    }
    if (text.empty() || !(is_digit(text.front()) || text.front() == '.') ||
        text.find_first_of("/:") != std::string_view::npos || std::ranges::count(text, '-') > 1) {
        throw InputError{fmt::format(
            "{} is not a time; write one as 2h, yesterday, 2026-01-31 or 2026-01-31T12:00",
            in_quotes(text))};
    }
    text.remove_suffix(lower.ends_with(" ago") ? 4 : 0);
    return std::chrono::floor<milliseconds>(now - parse_duration(text));
}

}  // namespace haof::parse
