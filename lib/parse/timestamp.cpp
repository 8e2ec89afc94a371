#include "parse/timestamp.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <limits>

#include "base/ascii.hpp"

namespace haof::inline parse {
namespace {

constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
constexpr std::array<std::string_view, 7> weekday_names{
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"};

/// Returns the position of `word` among the names, counted from 1, or 0 if it matches none. Three
/// or more of a name's first letters match it.
template <std::size_t Count>
int position_among(const std::array<std::string_view, Count>& names, std::string_view word) {
    const auto found = std::ranges::find_if(names, [&](std::string_view name) {
        return word.size() >= 3 && equal_ignoring_case(name.substr(0, word.size()), word);
    });
    return found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

/// The rules in which a log's timestamps and typed ones differ.
struct StampRules {
    int century = 0;  ///< added to a year below 100
    int last_hour = 0;
    int max_offset_minutes = 0;
    int max_decimals = 0;  ///< further digits of a second are ignored
};

constexpr StampRules log_rules{2000, 24, 14 * 60, std::numeric_limits<int>::max()};
constexpr StampRules iso_rules{0, 23, 23 * 60 + 59, 3};

/// Returns whether the lower-case text has the parts of an ISO 8601 time, in their order.
bool has_iso_layout(std::string_view text) {
    // A digit in a pattern stands for any digit up to itself.
    const auto fits = [](char letter, char wanted) {
        return is_digit(wanted) ? is_digit(letter) && letter <= wanted : letter == wanted;
    };
    const auto skip = [&](std::string_view pattern) {
        const bool is_there = std::ranges::equal(text.substr(0, pattern.size()), pattern, fits);
        text.remove_prefix(is_there ? pattern.size() : 0);
        return is_there;
    };
    const bool has_date = skip("9999-19-39");
    if (skip("t29:59") || skip(" 29:59")) {
        for (bool in_fraction = skip(":69") && skip("."); in_fraction;) {
            in_fraction = skip("9");
        }
        skip(" ");
        if (skip("+29") || skip("-29")) {
            skip(":");
            skip("59");
        } else if (!skip("z")) {
            skip("utc");
        }
    }
    return has_date && text.empty();
}

class StampScanner {
public:
    StampScanner(std::string_view text, const StampRules& rules)
        : at_(text.data()), end_(at_ + text.size()), rules_(rules) {}

    std::optional<LogTimestamp> scan() {
        while (at_ != end_) {
            const bool goes_on = is_digit(*at_)    ? take_number()
                                 : is_letter(*at_) ? take_word()
                                                   : take_sign();
            if (!goes_on) {
                return std::nullopt;
            }
        }
        return stamp();
    }

private:
    struct Digits {
        int value = 0;
        int count = 0;
    };

    [[nodiscard]] bool before_digit(char sign) const {
        return end_ - at_ >= 2 && at_[0] == sign && is_digit(at_[1]);
    }

    Digits take_digits() {
        Digits digits;
        for (; at_ != end_ && is_digit(*at_); ++at_, ++digits.count) {
            digits.value = digits.count < 9 ? digits.value * 10 + (*at_ - '0') : digits.value;
        }
        return digits;
    }

    Digits take_digits_after(char sign) {
        return before_digit(sign) ? (++at_, take_digits()) : Digits{};
    }

    bool take_number() {
        const Digits digits = take_digits();
        if (!has_time_ && before_digit(':')) {
            return take_time(digits.value);
        }
        if (parts_ == date_.size()) {
            return false;
        }
        is_dotted_ = parts_ == 0 ? before_digit('.') : is_dotted_;
        date_[parts_++] = digits;
        return true;
    }

    bool take_time(int hours) {
        const Digits minutes = take_digits_after(':');
        const Digits seconds = take_digits_after(':');
        has_time_ = true;
        hours_ = hours;
        within_hour_s_ = minutes.value * 60.0 + seconds.value;
        if (seconds.count > 0 && (before_digit('.') || before_digit(','))) {
            double place = 1;
            for (const char* const first = ++at_; at_ != end_ && is_digit(*at_); ++at_) {
                place = at_ - first < rules_.max_decimals ? place / 10 : 0;
                within_hour_s_ += (*at_ - '0') * place;
            }
        }
        return minutes.count == 2 && minutes.value < 60 && seconds.count <= 2 &&
               seconds.value <= 60;
    }

    bool take_sign() {
        if (has_time_ && (before_digit('+') || before_digit('-'))) {
            const double east = *at_++ == '+' ? 1 : -1;
            const Digits digits = take_digits();
            const int minutes =
                digits.count == 4 ? digits.value / 100 * 60 + digits.value % 100
                                  : std::min(digits.value, 99) * 60 + take_digits_after(':').value;
            within_hour_s_ -= east * 60 * minutes;
            return minutes <= rules_.max_offset_minutes;
        }
        ++at_;
        return true;
    }

    bool take_word() {
        const char* const start = at_;
        at_ = std::find_if_not(at_, end_, is_letter);
        const std::string_view word{start, at_};
        if (word.size() == 1 && (has_time_ || ascii_lower(word[0]) == 't')) {
            return true;
        }
        if (has_time_ && (equal_ignoring_case(word, "am") || equal_ignoring_case(word, "pm"))) {
            hours_ = hours_ % 12 + (ascii_lower(word[0]) == 'p' ? 12 : 0);
        } else if (const int month = position_among(month_names, word); month > 0 && month_ == 0) {
            month_ = month;
        } else if (!has_time_) {
            return position_among(weekday_names, word) > 0;
        } else if (word.size() > 4 || !std::ranges::all_of(word, is_capital)) {
            at_ = end_;  // The word is not the name of a time zone either.
        }
        return true;
    }

    /// Returns the start of the day in seconds since 1970, or NaN if there is no such day.
    [[nodiscard]] double midnight_s(int year, int month, int day) const {
        namespace chrono = std::chrono;
        const chrono::year_month_day date{chrono::year{year < 100 ? year + rules_.century : year},
                                          chrono::month(month), chrono::day(day)};
        if (year > 9999 || month > 12 || day > 31 || !date.ok()) {
            return NAN;
        }
        return 86400.0 * static_cast<double>(chrono::sys_days{date}.time_since_epoch().count());
    }

    [[nodiscard]] std::optional<LogTimestamp> stamp() const {
        const int first = date_[0].value;
        const int second = date_[1].value;
        const int third = date_[2].value;
        const bool year_first = date_[0].count == 4;
        LogTimestamp stamp{.has_date = parts_ > 0, .has_time = has_time_};
        if (month_ > 0 && (parts_ == 2 || (parts_ == 1 && has_time_))) {
            stamp.day_first_s = stamp.month_first_s =
                year_first ? midnight_s(first, month_, second) : midnight_s(second, month_, first);
        } else if (month_ == 0 && parts_ == 3 && year_first) {
            stamp.day_first_s = stamp.month_first_s = midnight_s(first, second, third);
        } else if (month_ == 0 && parts_ == 3 && (date_[2].count == 2 || date_[2].count == 4)) {
            stamp.day_first_s = midnight_s(third, second, first);
            stamp.month_first_s = is_dotted_ ? stamp.day_first_s : midnight_s(third, first, second);
        } else if (month_ > 0 || parts_ > 0 || !has_time_) {
            return std::nullopt;
        }
        if ((std::isnan(stamp.day_first_s) && std::isnan(stamp.month_first_s)) ||
            (stamp.has_date && hours_ > rules_.last_hour)) {
            return std::nullopt;
        }
        stamp.day_first_s += hours_ * 3600.0 + within_hour_s_;
        stamp.month_first_s += hours_ * 3600.0 + within_hour_s_;
        return stamp;
    }

    const char* at_;
    const char* end_;
    StampRules rules_;
    std::array<Digits, 3> date_{};
    std::size_t parts_ = 0;
    int month_ = 0;
    bool is_dotted_ = false;
    bool has_time_ = false;
    int hours_ = 0;
    double within_hour_s_ = 0;  ///< the minutes and seconds, less the offset from UTC
};

}  // namespace

std::optional<LogTimestamp> parse_timestamp(std::string_view text) {
    return StampScanner{text, log_rules}.scan();
}

std::optional<double> parse_iso_time_s(std::string_view text) {
    const std::optional<LogTimestamp> stamp =
        has_iso_layout(lower_case(text)) ? StampScanner{text, iso_rules}.scan() : std::nullopt;
    return stamp ? std::optional{stamp->day_first_s} : std::nullopt;
}

std::optional<double> unix_time_unit_s(double count) {
    for (const double unit_s : {1.0, 1e-3, 1e-6, 1e-9}) {
        if (count * unit_s >= 1e9 && count * unit_s <= 4.1e9) {
            return unit_s;
        }
    }
    return std::nullopt;
}

}  // namespace haof::parse
