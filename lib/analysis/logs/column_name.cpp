#include "analysis/logs/column_name.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "base/split.hpp"

namespace haof::inline analysis {
namespace {

constexpr double zero_celsius = Kelvin::from_celsius(0).value;

// In this table `name` holds all the spellings of a unit, separated by spaces.
constexpr std::array<LogUnit, 18> log_units{{
    {Measure::temperature, "celsius c degc tempc centigrade", 1, zero_celsius},
    {Measure::temperature, "kelvin k degk tempk"},
    {Measure::temperature, "fahrenheit f degf tempf", 5.0 / 9, zero_celsius - 32 * 5.0 / 9},
    {Measure::temperature, "millicelsius mc millic mdegc mdeg millideg millidegrees milli", 1e-3,
     zero_celsius},
    {Measure::time, "ns nanos nanoseconds", 1e-9},
    {Measure::time, "us usec micros microseconds", 1e-6},
    {Measure::time, "ms msec millis milliseconds", 1e-3},
    {Measure::time, "s sec secs second seconds"},
    {Measure::time, "min mins minute minutes", 60},
    {Measure::time, "h hr hrs hour hours", 3600},
    {Measure::time, "d day days", 86400},
    {Measure::time, "y year years", year.count()},
    {Measure::load, "percent pct", 0.01},
    {Measure::load, "share fraction"},
    {Measure::frequency, "hz", 1e-6},
    {Measure::frequency, "khz", 1e-3},
    {Measure::frequency, "mhz"},
    {Measure::frequency, "ghz", 1e3},
}};

/// Replaces the symbols of units with letters, whether they are in UTF-8 or in Windows's Latin-1.
std::string spelled_out(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> signs{
        {{"m\u00b0C", " mc "},
         {"\u2103", " c "},
         {"\u2109", " f "},
         {"\u212a", " k "},
         {"\u00b5", "u"},
         {"\u03bc", "u"},
         {"\xb5s", "us"},
         {"%", " percent "},
         {"m\xb0\x43", " mc "},
         {"milli-", "milli"}}};
    std::string spelled{text};
    for (const auto& [sign, letters] : signs) {
        for (std::size_t at = 0; (at = spelled.find(sign, at)) != std::string::npos;) {
            spelled.replace(at, sign.size(), letters);
        }
    }
    return spelled;
}

/// Returns whether `letter` starts a new word: "cpu0" and "tempC" are two words, but "kHz" and "mC"
/// are one.
bool starts_word(std::string_view word_so_far, char previous, char letter) {
    return is_digit(letter) != is_digit(previous) ||
           (is_capital(letter) && !is_capital(previous) && word_so_far.size() > 1);
}

}  // namespace

std::optional<LogUnit> log_unit_named(std::string_view word) {
    for (LogUnit unit : log_units) {
        // Every word of every heading is looked up many times, so a substring search first spares
        // most units the splitting.
        if (unit.name.find(word) != std::string_view::npos &&
            std::ranges::count(words_of(unit.name), word) > 0) {
            unit.name = unit.name.substr(0, unit.name.find(' '));
            return unit;
        }
    }
    return std::nullopt;
}

std::vector<std::string_view> log_unit_names() {
    std::vector<std::string_view> names(log_units.size());
    std::ranges::transform(log_units, names.begin(),
                           [](const LogUnit& unit) { return words_of(unit.name).front(); });
    return names;
}

ColumnName::ColumnName(std::string_view text) {
    char previous = ' ';
    for (const char letter : spelled_out(text)) {
        const bool was_in_word = is_letter(previous) || is_digit(previous);
        if (is_letter(letter) || is_digit(letter)) {
            if (!was_in_word || starts_word(words_.back(), previous, letter)) {
                words_.emplace_back();
            }
            words_.back() += ascii_lower(letter);
        }
        previous = letter;
    }
}

bool ColumnName::has_any(std::initializer_list<std::string_view> words) const {
    return std::ranges::find_first_of(words_, words) != words_.end();
}

std::optional<LogUnit> ColumnName::unit(Measure measure) const {
    // The unit usually comes last, as in "min temp (C)", but "milli" comes before the unit that it
    // scales.
    std::optional<LogUnit> last;
    for (const std::string& word : words_) {
        const std::optional<LogUnit> unit = log_unit_named(word);
        if (unit && unit->measure == measure && !(last && last->name == "millicelsius")) {
            last = unit;
        }
    }
    return last;
}

bool ColumnName::is_only_unit() const {
    return std::ranges::all_of(words_, [](const std::string& word) {
        return log_unit_named(word) || word == "deg" || word == "degrees" || word == "utc";
    });
}

std::optional<Cpu> ColumnName::cpu() const {
    for (std::size_t i = 1; i < words_.size(); ++i) {
        if ((words_[i - 1] == "core" || words_[i - 1] == "cpu") && is_digit(words_[i].front()) &&
            words_[i].size() <= 4) {
            return std::stoi(words_[i]);
        }
    }
    return std::nullopt;
}

Measure ColumnName::measure() const {
    if (has_any({"temp", "temps", "temperature", "temperatur", "therm", "thermal", "tj", "deg",
                 "degrees"}) ||
        unit(Measure::temperature)) {
        return Measure::temperature;
    }
    if (has_any({"time", "timestamp", "stamp", "date", "datetime", "elapsed", "uptime", "epoch",
                 "ts", "t"}) ||
        (is_only_unit() && unit(Measure::time))) {
        return Measure::time;
    }
    // A load average counts waiting tasks, and is no share of time.
    if (has_any({"gpu", "gr", "emc", "mem", "memory", "ram", "swap", "disk", "fan", "net", "avg",
                 "average", "min", "max"})) {
        return Measure::other;
    }
    if (has_any({"load", "util", "utilization", "utilisation", "usage", "busy"}) ||
        (has_any({"cpu", "core"}) && unit(Measure::load))) {
        return Measure::load;
    }
    return has_any({"freq", "frequency", "clock"}) || unit(Measure::frequency) ? Measure::frequency
                                                                               : Measure::other;
}

}  // namespace haof::analysis
