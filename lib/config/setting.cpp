#include "config/setting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "config/duration.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"
#include "text/suggest.hpp"

namespace haof {
namespace {

template <class T>
const T& expect(const Setting& setting, std::string_view wanted, std::string_view remedy) {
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
Span parse_span(const Setting& setting, Span (*parse)(std::string_view)) {
    const auto& text =
        expect<std::string>(setting, "a duration", "write it in quotes with a unit, like \"75ms\"");
    try {
        return parse(text);
    } catch (const InputError& error) {
        setting.refuse(error.what());
    }
}

template <class T>
T within(const Setting& setting, T value, Bounds<T> bounds) {
    if (!(value >= bounds.low && value <= bounds.high)) {
        setting.refuse(fmt::format("{} is out of range", value),
                       fmt::format("give a number from {} to {}", bounds.low, bounds.high));
    }
    return value;
}

std::size_t position_among(const Setting& setting, std::string_view word, std::string_view kind,
                           std::span<const std::string_view> known) {
    const auto found = std::ranges::find(known, word);
    if (found == known.end()) {
        setting.refuse(fmt::format("unknown {} {}", kind, in_quotes(word)),
                       suggestion(word, known));
    }
    return found - known.begin();
}

}  // namespace

void Setting::refuse(std::string_view cause, std::string_view remedy) const {
    refuse(fmt::format("{}; {}", cause, remedy));
}

void Setting::refuse(std::string_view cause_and_remedy) const {
    throw InputError{printable(fmt::format("{}:{}: {}: {}", file, line, path, cause_and_remedy))};
}

bool Setting::flag() const {
    return expect<bool>(*this, "true or false", "write one of them without quotes");
}

double Setting::number(Bounds<double> bounds) const {
    const auto* whole = std::get_if<std::int64_t>(&value);
    const double real = whole != nullptr
                            ? static_cast<double>(*whole)
                            : expect<double>(*this, "a number", "write it without quotes or unit");
    return within(*this, real, bounds);
}

std::int64_t Setting::integer(Bounds<std::int64_t> bounds) const {
    return within(*this, expect<std::int64_t>(*this, "a whole number", "write digits only"),
                  bounds);
}

Nanos Setting::duration(Bounds<Nanos> bounds) const {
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

Seconds Setting::seconds() const {
    const Seconds span = parse_span(*this, parse_seconds);
    if (span < Nanos{1}) {
        refuse(in_quotes(text()) + " is too short", "give more than zero");
    }
    return span;
}

Kelvin Setting::celsius() const {
    return Kelvin::from_celsius(number(celsius_bounds));
}

const std::string& Setting::text_or_empty() const {
    const auto& words = expect<std::string>(*this, "text", "write it in quotes");
    if (words.find('\0') != std::string::npos) {
        refuse(in_quotes(words) + " holds a NUL character", "remove that character");
    }
    return words;
}

const std::string& Setting::text() const {
    if (text_or_empty().empty()) {
        refuse("the text is empty", "fill it in or remove it");
    }
    return text_or_empty();
}

std::size_t Setting::choice(std::string_view kind, std::span<const std::string_view> known) const {
    return position_among(*this, text(), kind, known);
}

std::size_t Setting::key_choice(std::string_view kind,
                                std::span<const std::string_view> known) const {
    return position_among(*this, key, kind, known);
}

std::span<const Setting> Setting::items() const {
    expect<List>(*this, "a list", "write its items between [ and ], with commas");
    if (children.empty()) {
        refuse("the list is empty", "give at least one item");
    }
    return children;
}

std::span<const Setting> Setting::tables() const {
    expect<List>(*this, "a list of tables", fmt::format("start each with [[{}]]", path));
    return children;
}

std::span<const Setting> Setting::entries() const {
    expect<Table>(*this, "a table", "write its entries as { key = value }, or under a [heading]");
    return children;
}

void Setting::allow_only(std::span<const std::string_view> keys) const {
    for (const Setting& entry : entries()) {
        position_among(entry, entry.key, entry.is_table() ? "table" : "key", keys);
    }
}

void Setting::allow_only(std::initializer_list<std::string_view> keys) const {
    allow_only(std::span{keys.begin(), keys.end()});
}

const Setting* Setting::find(std::string_view name) const {
    const std::span<const Setting> all = entries();
    const auto entry = std::ranges::find(all, name, &Setting::key);
    return entry == all.end() ? nullptr : &*entry;
}

const Setting& Setting::require(std::string_view name) const {
    const Setting* entry = find(name);
    if (entry == nullptr) {
        section(name).refuse("this key is required", "add it");
    }
    return *entry;
}

Setting Setting::section(std::string_view name) const {
    if (const Setting* entry = find(name)) {
        return *entry;
    }
    return {.file = file,
            .line = line,
            .key = std::string{name},
            .path = fmt::format("{}{}{}", path, path.empty() ? "" : ".", name),
            .value = Table{}};
}

void Setting::read(std::string_view name, bool& target) const {
    if (const Setting* entry = find(name)) {
        target = entry->flag();
    }
}

void Setting::read(std::string_view name, std::string& target) const {
    if (const Setting* entry = find(name)) {
        target = entry->text();
    }
}

void Setting::read(std::string_view name, Seconds& target) const {
    if (const Setting* entry = find(name)) {
        target = entry->seconds();
    }
}

void Setting::read(std::string_view name, Kelvin& target) const {
    if (const Setting* entry = find(name)) {
        target = entry->celsius();
    }
}

void Setting::read(std::string_view name, double& target, Bounds<double> bounds) const {
    if (const Setting* entry = find(name)) {
        target = entry->number(bounds);
    }
}

void Setting::read(std::string_view name, Nanos& target, Bounds<Nanos> bounds) const {
    if (const Setting* entry = find(name)) {
        target = entry->duration(bounds);
    }
}

}  // namespace haof
