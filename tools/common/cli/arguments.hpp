// The options that the user typed, with readers that convert and check their values. Every command
// of haofctl and haof-design receives an Arguments.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/errors.hpp"
#include "parse/toml_value.hpp"

namespace haof::inline cli {

enum class Format : std::uint8_t { table, json, csv };

/// Holds what was typed, by the name of its Option. Each reader returns std::nullopt for an option
/// that was left out, and throws an InputError that names the option for a bad value.
class Arguments {
public:
    using Values = std::map<std::string, std::string, std::less<>>;

    explicit Arguments(Values values) : values_(std::move(values)) {}

    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] std::optional<Nanos> duration(std::string_view name) const;
    [[nodiscard]] std::optional<std::int64_t> integer(std::string_view name,
                                                      Bounds<std::int64_t> bounds) const;
    [[nodiscard]] std::optional<double> number(std::string_view name, Bounds<double> bounds) const;
    [[nodiscard]] std::optional<Cpu> cpu(std::string_view name) const;
    /// Returns the position of the value among the `known` ones.
    [[nodiscard]] std::optional<std::size_t> choice(std::string_view name,
                                                    std::span<const std::string_view> known) const;
    /// Returns the output format that --json or --csv chooses.
    [[nodiscard]] Format format() const;

    /// Returns what `parse` makes of the option's text, and puts the option's name before the
    /// message of any InputError that it throws.
    template <class Parse>
    [[nodiscard]] auto parsed(std::string_view name, Parse parse) const {
        const std::optional<std::string> typed = text(name);
        try {
            return typed ? std::optional{parse(*typed)} : std::nullopt;
        } catch (const InputError& error) {
            throw InputError{std::string{name} + ": " + error.what()};
        }
    }

    /// Throws an InputError if any of the options was given. Its message is the option's name
    /// followed by `why`, such as "is for --table; leave it out".
    void refuse_any(std::initializer_list<std::string_view> names, std::string_view why) const;

private:
    Values values_;
};

}  // namespace haof::cli
