#include "parse/toml_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/format.hpp"
#include "base/suggest.hpp"
#include "parse/duration.hpp"

namespace haof::inline parse {
namespace {

template <class T>
const T& expect(const TomlValue& setting, std::string_view wanted, std::string_view remedy) {
    constexpr std::array kinds{"text",   "a number", "a decimal number", "true or false",
                               "a date", "a list",   "a table"};
    const T* value = std::get_if<T>(&setting.value);
    if (value == nullptr) {
        setting.refuse(fmt::format("needs {}, not {}", wanted, kinds[setting.value.index()]),
                       remedy);
    }
    return *value;
}

template <class Span>
Span parse_span(const TomlValue& setting, Span (*parse)(std::string_view)) {
    const auto& text =
        expect<std::string>(setting, "a duration", "write it in quotes with a unit, like \"75ms\"");
    return with_error_location(setting, [&] { return parse(text); });
}

template <class T>
T within(const TomlValue& setting, T value, Bounds<T> bounds) {
    if (!(value >= bounds.low && value <= bounds.high)) {
        setting.refuse(fmt::format("{} is out of range", value),
                       fmt::format("give a number from {} to {}", bounds.low, bounds.high));
    }
    return value;
}

std::size_t position_among(const TomlValue& setting, std::string_view word, std::string_view kind,
                           std::span<const std::string_view> known) {
    const auto found = std::ranges::find(known, word);
    if (found == known.end()) {
        setting.refuse(fmt::format("unknown {} {}", kind, in_quotes(word)),
                       suggestion(word, known));
    }
    return found - known.begin();
}

}  // namespace

void TomlValue::refuse(std::string_view cause, std::string_view remedy) const {
    refuse(fmt::format("{}; {}", cause, remedy));
}

void TomlValue::refuse(std::string_view cause_and_remedy) const {
    throw InputError{printable(fmt::format("{}:{}: {}: {}", file, line, path, cause_and_remedy))};
}

bool TomlValue::flag() const {
    return expect<bool>(*this, "true or false", "write one of them without quotes");
}

double TomlValue::number(Bounds<double> bounds) const {
    const auto* whole = std::get_if<std::int64_t>(&value);
    const double real = whole != nullptr
                            ? static_cast<double>(*whole)
                            : expect<double>(*this, "a number", "write it without quotes or unit");
    return within(*this, real, bounds);
}

std::int64_t TomlValue::integer(Bounds<std::int64_t> bounds) const {
    return within(*this, expect<std::int64_t>(*this, "a whole number", "write digits only"),
                  bounds);
}

Nanos TomlValue::duration(Bounds<Nanos> bounds) const {
    const Nanos span = parse_span(*this, parse_duration);
    if (span < bounds.low) {
        refuse(in_quotes(text()) + " is too short", bounds.low == Nanos{1}
                                                        ? "give more than zero"
                                                        : "give at least " + readable(bounds.low));
    }
    if (span > bounds.high) {
        refuse(in_quotes(text()) + " is too long", "give at most " + readable(bounds.high));
    }
    return span;
}

Seconds TomlValue::seconds() const {
    const Seconds span = parse_span(*this, parse_seconds);
    if (span < Nanos{1}) {
        refuse(in_quotes(text()) + " is too short", "give more than zero");
    }
    return span;
}

Kelvin TomlValue::celsius() const {
    return Kelvin::from_celsius(number(celsius_bounds));
}

const std::string& TomlValue::text_or_empty() const {
    const auto& words = expect<std::string>(*this, "text", "write it in quotes");
    if (words.find('\0') != std::string::npos) {
        refuse(in_quotes(words) + " holds a NUL character", "remove that character");
    }
    return words;
}

const std::string& TomlValue::text() const {
    if (text_or_empty().empty()) {
        refuse("the text is empty", "fill it in or remove it");
    }
    return text_or_empty();
}

std::size_t TomlValue::choice(std::string_view kind,
                              std::span<const std::string_view> known) const {
    return position_among(*this, text(), kind, known);
}

std::size_t TomlValue::key_choice(std::string_view kind,
                                  std::span<const std::string_view> known) const {
    return position_among(*this, key, kind, known);
}

std::span<const TomlValue> TomlValue::items() const {
    expect<List>(*this, "a list", "write its items between [ and ], with commas");
    if (children.empty()) {
        refuse("the list is empty", "give at least one item");
    }
    return children;
}

std::span<const TomlValue> TomlValue::tables() const {
    expect<List>(*this, "a list of tables", fmt::format("start each with [[{}]]", path));
    return children;
}

std::span<const TomlValue> TomlValue::entries() const {
    expect<Table>(*this, "a table", "write its entries as { key = value }, or under a [heading]");
    return children;
}

void TomlValue::allow_only(std::span<const std::string_view> keys) const {
    for (const TomlValue& entry : entries()) {
        position_among(entry, entry.key, entry.is_table() ? "table" : "key", keys);
    }
}

void TomlValue::allow_only(std::initializer_list<std::string_view> keys) const {
    allow_only(std::span{keys.begin(), keys.end()});
}

const TomlValue* TomlValue::find(std::string_view name) const {
    const std::span<const TomlValue> all = entries();
    const auto entry = std::ranges::find(all, name, &TomlValue::key);
    return entry == all.end() ? nullptr : &*entry;
}

const TomlValue& TomlValue::require(std::string_view name) const {
    const TomlValue* entry = find(name);
    if (entry == nullptr) {
        section(name).refuse("this key is required", "add it");
    }
    return *entry;
}

TomlValue TomlValue::section(std::string_view name) const {
    if (const TomlValue* entry = find(name)) {
        return *entry;
    }
    return {.file = file,
            .line = line,
            .key = std::string{name},
            .path = fmt::format("{}{}{}", path, path.empty() ? "" : ".", name),
            .value = Table{}};
}

void TomlValue::read(std::string_view name, bool& target) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->flag();
    }
}

void TomlValue::read(std::string_view name, std::string& target) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->text();
    }
}

void TomlValue::read(std::string_view name, Seconds& target) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->seconds();
    }
}

void TomlValue::read(std::string_view name, Kelvin& target) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->celsius();
    }
}

void TomlValue::read(std::string_view name, double& target, Bounds<double> bounds) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->number(bounds);
    }
}

void TomlValue::read(std::string_view name, Nanos& target, Bounds<Nanos> bounds) const {
    if (const TomlValue* entry = find(name)) {
        target = entry->duration(bounds);
    }
}

}  // namespace haof::parse
