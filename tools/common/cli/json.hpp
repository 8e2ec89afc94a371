// A small JSON value type, with printing and parsing. The commands build their --json output from
// it, which spares them the JSON library's large header.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "base/units.hpp"

namespace haof::inline cli {

/// Holds a JSON value. Objects keep the order of their members.
struct Json {
    using List = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;

    Json() = default;
    Json(bool flag) : value(flag) {}
    template <std::integral T>
    Json(T number) : value(static_cast<std::int64_t>(number)) {}
    Json(double number) : value(number) {}
    Json(Seconds time) : value(time.count()) {}
    Json(const char* text) : value(std::string{text}) {}
    Json(std::string_view text) : value(std::string{text}) {}
    Json(std::string text) : value(std::move(text)) {}
    Json(List items) : value(std::move(items)) {}
    Json(Object members) : value(std::move(members)) {}
    template <class T>
    Json(const std::optional<T>& maybe) : Json(maybe ? Json(*maybe) : Json()) {}

    Json(const Json& other);
    Json(Json&& other) noexcept;
    Json& operator=(Json other) noexcept;
    ~Json();

    [[nodiscard]] bool is_null() const { return std::holds_alternative<std::monostate>(value); }

    /// Returns std::nullopt if the value is not a number.
    [[nodiscard]] std::optional<double> number() const;

    /// Returns the member, or a null value if this is not an object or has no such member.
    [[nodiscard]] const Json& operator[](std::string_view key) const;

    std::variant<std::monostate, bool, std::int64_t, double, std::string, List, Object> value;
};

/// Returns the text as a JSON string, or null if it is empty.
Json text_or_null(const std::string& text);

/// Formats the value as one line of ASCII, which is safe on a terminal. Infinity becomes null.
std::string to_text(const Json& json);

void print_json(const Json& json);

/// Parses JSON, in which comments are allowed. Every number becomes a double. Throws an InputError
/// that names `file`.
Json parse_json(std::string_view text, std::string_view file);

}  // namespace haof::cli
