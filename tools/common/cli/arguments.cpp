#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/suggest.hpp"
#include "parse/duration.hpp"
#include "parse/number.hpp"

namespace haof::inline cli {

std::optional<std::string> Arguments::text(std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) {
        return std::nullopt;
    }
    if (found->second.empty()) {
        throw InputError{fmt::format("{}: the value is empty; fill it in or leave it out", name)};
    }
    return found->second;
}

std::optional<Nanos> Arguments::duration(std::string_view name) const {
    return parsed(name, parse_duration);
}

std::optional<std::int64_t> Arguments::integer(std::string_view name,
                                               Bounds<std::int64_t> bounds) const {
    return parsed(name, [&](std::string_view typed) {
        const std::optional<std::int64_t> number = parse_number<std::int64_t>(typed);
        if (!number || *number < bounds.low || *number > bounds.high) {
            throw InputError{fmt::format("{} is not a whole number from {} to {}", in_quotes(typed),
                                         bounds.low, bounds.high)};
        }
        return *number;
    });
}

std::optional<double> Arguments::number(std::string_view name, Bounds<double> bounds) const {
    return parsed(name, [&](std::string_view typed) {
        const std::optional<double> value = parse_number<double>(typed);
        if (value && *value >= bounds.low && *value <= bounds.high) {
            return *value;
        }
        throw InputError{fmt::format("{} is not a number from {:g} to {:g}", in_quotes(typed),
                                     bounds.low, bounds.high)};
    });
}

std::optional<Cpu> Arguments::cpu(std::string_view name) const {
    const std::optional<std::int64_t> number = integer(name, cpu_bounds);
    return number ? std::optional{static_cast<Cpu>(*number)} : std::nullopt;
}

std::optional<std::size_t> Arguments::choice(std::string_view name,
                                             std::span<const std::string_view> known) const {
    return parsed(name, [&](std::string_view typed) -> std::size_t {
        const auto found = std::ranges::find(known, typed);
        if (found == known.end()) {
            throw InputError{
                fmt::format("{} is unknown; {}", in_quotes(typed), suggestion(typed, known))};
        }
        return found - known.begin();
    });
}

Format Arguments::format() const {
    if (has("--json") && has("--csv")) {
        throw InputError{"--json and --csv exclude each other; give one"};
    }
    return has("--json") ? Format::json : has("--csv") ? Format::csv : Format::table;
}

void Arguments::refuse_any(std::initializer_list<std::string_view> names,
                           std::string_view why) const {
    for (const std::string_view name : names) {
        if (has(name)) {
            throw InputError{fmt::format("{} {}", name, why)};
        }
    }
}

}  // namespace haof::cli
