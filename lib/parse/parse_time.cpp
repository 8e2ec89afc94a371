#include "parse/parse_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "parse/duration.hpp"

namespace haof::inline parse {
namespace {

using namespace std::chrono;

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/// Takes parts from the front of a lower-case text, and remembers whether any was not there.
class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    [[nodiscard]] bool ended() const { return rest_.empty(); }
    [[nodiscard]] bool is_valid() const { return valid_ && ended(); }

    bool skip(std::string_view word) {
        const bool there = rest_.starts_with(word);
        rest_.remove_prefix(there ? word.size() : 0);
        return there;
    }

    int number(std::size_t digits, int most, std::string_view before = "") {
        valid_ = skip(before) && rest_.size() >= digits &&
                 std::ranges::all_of(rest_.substr(0, digits), is_digit) && valid_;
        int value = 0;
        for (; valid_ && digits > 0; --digits) {
            value = 10 * value + take_digit();
        }
        valid_ = valid_ && value <= most;
        return value;
    }

    milliseconds fraction() {
        milliseconds sum{};
        for (int place_value = 100; !ended() && is_digit(rest_.front()); place_value /= 10) {
            sum += milliseconds{place_value * take_digit()};
        }
        return sum;
    }

private:
    int take_digit() {
        const int digit = rest_.front() - '0';
        rest_.remove_prefix(1);
        return digit;
    }

    std::string_view rest_;
    bool valid_ = true;
};

milliseconds time_of_day(Scanner& text) {
    milliseconds time = hours{text.number(2, 23)};
    time += minutes{text.number(2, 59, ":")};
    if (text.skip(":")) {
        time += seconds{text.number(2, 60)};
        time += text.skip(".") ? text.fraction() : milliseconds{};
    }
    text.skip(" ");
    if (const int ahead = text.skip("+") ? 1 : text.skip("-") ? -1 : 0) {
        time -= ahead * hours{text.number(2, 23)};
        text.skip(":");
        time -= ahead * minutes{text.ended() ? 0 : text.number(2, 59)};
    } else if (!text.skip("z")) {
        text.skip("utc");
    }
    return time;
}

std::optional<UtcTime> parse_iso_time(std::string_view typed) {
    Scanner text{typed};
    const year_month_day date{std::chrono::year{text.number(4, 9999)},
                              month(text.number(2, 12, "-")), day(text.number(2, 31, "-"))};
    const milliseconds time = text.skip("t") || text.skip(" ") ? time_of_day(text) : milliseconds{};
    return text.is_valid() && date.ok() ? std::optional{sys_days{date} + time} : std::nullopt;
}

}  // namespace

UtcTime parse_time(std::string_view text, UtcTime now) {
    std::string lower{text};
    std::ranges::transform(lower, lower.begin(), [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    });
    if (lower == "now") {
        return now;
    }
    if (lower == "today" || lower == "yesterday") {
        return floor<days>(now) - days{lower == "today" ? 0 : 1};
    }
    if (const std::optional<UtcTime> moment = parse_iso_time(lower)) {
        return *moment;
    }
    if (text.empty() || !(is_digit(text.front()) || text.front() == '.') ||
        text.find_first_of("/:") != std::string_view::npos || std::ranges::count(text, '-') > 1) {
        throw InputError{fmt::format(
            "{} is not a time; write one as 2h, yesterday, 2026-01-31 or 2026-01-31T12:00",
            in_quotes(text))};
    }
    text.remove_suffix(lower.ends_with(" ago") ? 4 : 0);
    return floor<milliseconds>(now - parse_duration(text));
}

}  // namespace haof::inline parse
