// Gives typed and range-checked access to a parsed TOML document. The parsers of configurations,
// profiles and model files read through it, so that every error names its file, line and key.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/errors.hpp"
#include "base/units.hpp"

namespace haof::inline parse {

/// Gives a range that includes both its ends.
template <class T>
struct Bounds {
    T low;
    T high;
};

inline constexpr Bounds<double> share_bounds{0, 1};
inline constexpr Bounds<double> celsius_bounds{-100, 200};
inline constexpr Bounds<std::int64_t> cpu_bounds{0, 1023};

/// Holds a value of a TOML file together with its place. Each accessor returns it as the type asked
/// for, or throws an InputError of the form "FILE:LINE: key: cause; remedy".
struct TomlValue {
    struct Date {};
    struct List {};
    struct Table {};

    std::string_view file;
    std::size_t line = 1;
    std::string key;   ///< the last part of the path, such as "period"
    std::string path;  ///< the dotted path, such as "task.period"
    std::variant<std::string, std::int64_t, double, bool, Date, List, Table> value;
    std::vector<TomlValue> children;  ///< the contents of a list or a table, in the file's order

    /// Throws the InputError for this value's place.
    [[noreturn]] void refuse(std::string_view cause, std::string_view remedy) const;
    [[noreturn]] void refuse(std::string_view cause_and_remedy) const;

    [[nodiscard]] bool flag() const;
    [[nodiscard]] double number(Bounds<double> bounds) const;
    [[nodiscard]] std::int64_t integer(Bounds<std::int64_t> bounds) const;
    [[nodiscard]] Nanos duration(Bounds<Nanos> bounds) const;
    /// Returns a positive duration of any length.
    [[nodiscard]] Seconds seconds() const;
    [[nodiscard]] Kelvin celsius() const;
    /// Refuses text that holds a NUL, which would cut it short in a system call.
    [[nodiscard]] const std::string& text_or_empty() const;
    [[nodiscard]] const std::string& text() const;

    /// Returns the position of the text among the `known` names. `kind` says in the error what they
    /// are names of.
    [[nodiscard]] std::size_t choice(std::string_view kind,
                                     std::span<const std::string_view> known) const;
    /// Works as choice() does, but on the key.
    [[nodiscard]] std::size_t key_choice(std::string_view kind,
                                         std::span<const std::string_view> known) const;

    /// Returns the items of a list, and refuses an empty one.
    [[nodiscard]] std::span<const TomlValue> items() const;
    /// Returns the tables that each start with [[key]].
    [[nodiscard]] std::span<const TomlValue> tables() const;

    [[nodiscard]] bool is_table() const { return std::holds_alternative<Table>(value); }
    [[nodiscard]] std::span<const TomlValue> entries() const;
    /// Refuses a table that has any other key, and suggests the nearest of `keys`.
    void allow_only(std::span<const std::string_view> keys) const;
    void allow_only(std::initializer_list<std::string_view> keys) const;
    /// Returns null if the table has no such key.
    [[nodiscard]] const TomlValue* find(std::string_view name) const;
    [[nodiscard]] const TomlValue& require(std::string_view name) const;
    /// Returns the named entry, or an empty table if there is none.
    [[nodiscard]] TomlValue section(std::string_view name) const;

    /// These leave `target` at its default where the table has no such key.
    void read(std::string_view name, bool& target) const;
    void read(std::string_view name, std::string& target) const;
    void read(std::string_view name, Seconds& target) const;
    void read(std::string_view name, Kelvin& target) const;
    void read(std::string_view name, double& target, Bounds<double> bounds) const;
    void read(std::string_view name, Nanos& target, Bounds<Nanos> bounds) const;
};

/// Returns the whole document as a table. It keeps a view of `file`, which must outlive it. Throws
/// InputError.
TomlValue parse_toml(std::string_view text, std::string_view file);

/// Calls `read`, and adds the file and line of `setting` to any InputError that it throws.
template <class Read>
auto with_error_location(const TomlValue& setting, Read read) {
    try {
        return read();
    } catch (const InputError& error) {
        setting.refuse(error.what());
    }
}

}  // namespace haof::parse
