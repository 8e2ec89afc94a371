#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/units.hpp"

namespace haof {

/// Both ends included.
template <class T>
struct Bounds {
    T low;
    T high;
};

inline constexpr Bounds<double> share_bounds{0, 1};
inline constexpr Bounds<double> celsius_bounds{-100, 200};
inline constexpr Bounds<std::int64_t> cpu_bounds{0, 1023};

/// A value in a TOML file that knows its place. Each reader returns it as the type asked for, or
/// throws an InputError of the form "FILE:LINE: key: cause; remedy".
struct Setting {
    struct Date {};
    struct List {};
    struct Table {};

    std::string_view file;
    std::size_t line = 1;
    std::string key;   ///< "period"
    std::string path;  ///< "task.period"
    std::variant<std::string, std::int64_t, double, bool, Date, List, Table> value;
    std::vector<Setting> children;  ///< of a list or a table, in the file's order

    [[noreturn]] void refuse(std::string_view cause, std::string_view remedy) const;
    [[noreturn]] void refuse(std::string_view cause_and_remedy) const;

    [[nodiscard]] bool flag() const;
    [[nodiscard]] double number(Bounds<double> bounds) const;
    [[nodiscard]] std::int64_t integer(Bounds<std::int64_t> bounds) const;
    [[nodiscard]] Nanos duration(Bounds<Nanos> bounds) const;
    /// A positive duration of any length.
    [[nodiscard]] Seconds seconds() const;
    [[nodiscard]] Kelvin celsius() const;
    /// Without NUL, which would cut it short in a system call.
    [[nodiscard]] const std::string& text_or_empty() const;
    [[nodiscard]] const std::string& text() const;

    /// The position of the text among the `known` names of a `kind` of thing.
    [[nodiscard]] std::size_t choice(std::string_view kind,
                                     std::span<const std::string_view> known) const;
    /// The same for the key.
    [[nodiscard]] std::size_t key_choice(std::string_view kind,
                                         std::span<const std::string_view> known) const;

    /// A list that is not empty.
    [[nodiscard]] std::span<const Setting> items() const;
    /// The tables that each start with [[key]].
    [[nodiscard]] std::span<const Setting> tables() const;

    [[nodiscard]] bool is_table() const { return std::holds_alternative<Table>(value); }
    [[nodiscard]] std::span<const Setting> entries() const;
    void allow_only(std::span<const std::string_view> keys) const;
    void allow_only(std::initializer_list<std::string_view> keys) const;
    /// Null where the table has no such key.
    [[nodiscard]] const Setting* find(std::string_view name) const;
    [[nodiscard]] const Setting& require(std::string_view name) const;
    /// An empty table where there is none.
    [[nodiscard]] Setting section(std::string_view name) const;

    /// These leave `target` at its default where the table has no such key.
    void read(std::string_view name, bool& target) const;
    void read(std::string_view name, std::string& target) const;
    void read(std::string_view name, Seconds& target) const;
    void read(std::string_view name, Kelvin& target) const;
    void read(std::string_view name, double& target, Bounds<double> bounds) const;
    void read(std::string_view name, Nanos& target, Bounds<Nanos> bounds) const;
};

/// The whole document as a table, which refers to `file`. Throws InputError.
Setting parse_toml(std::string_view text, std::string_view file);

}  // namespace haof
