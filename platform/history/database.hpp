// A thin C++ wrapper of SQLite's connections and prepared statements, which turns its failures into
// exceptions. The rest of the history reaches SQLite only through this file. "The log" in this
// folder is SQLite's write-ahead log, FILE-wal.
#pragma once

#include <atomic>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace haof::inline history {

/// Reports that the history cannot be read or written. The message names the file and the cause.
class StorageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Reports that the file's contents are corrupt, so that trying again will not help.
class CorruptHistory : public StorageError {
public:
    using StorageError::StorageError;
};

/// Holds one column of a row. std::monostate stands for NULL.
using SqlValue = std::variant<std::monostate, std::int64_t, double, std::string>;

/// Owns a prepared statement. Values only ever reach SQL as its parameters.
class Statement {
public:
    Statement(sqlite3* connection, std::string_view sql);

    /// Resets the statement and binds these parameters in order.
    template <class... Values>
    Statement& with(const Values&... values) {
        reset();
        [[maybe_unused]] int position = 0;
        (bind(++position, values), ...);
        return *this;
    }

    /// Moves to the next row, and returns false if there is none.
    bool next();

    /// Binds the parameters and executes a statement whose rows are not needed.
    template <class... Values>
    void execute(const Values&... values) {
        with(values...).next();
    }

    /// Each of these readers consumes the row's next column, from left to right. NULL reads as 0 or
    /// as an empty string.
    std::int64_t integer();
    double real();
    std::string text();

    /// Consumes the next column only if it is NULL, and returns whether it was.
    bool skip_null();
    std::optional<std::int64_t> optional_integer();
    /// Consumes the next column, whatever its type.
    SqlValue value();

    [[nodiscard]] std::vector<std::string> column_names() const;

private:
    void reset();
    void bind(int position, std::nullopt_t);
    void bind(int position, double value);
    void bind(int position, std::string_view value);
    void bind_integer(int position, std::int64_t value);

    template <std::integral T>
    void bind(int position, T value) {
        bind_integer(position, static_cast<std::int64_t>(value));
    }

    template <class T>
    void bind(int position, const std::optional<T>& value) {
        value ? bind(position, *value) : bind(position, std::nullopt);
    }

    void check(int status) const;

    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    int column_ = 0;
};

/// Owns a connection to an SQLite file. Every method may throw StorageError.
class Database {
public:
    /// Opens a file read-only. This makes no file and needs no write access, whether or not a
    /// writer has the file open.
    static Database for_reading(const std::filesystem::path& path);

    /// Opens a file for writing. A missing file is created, readable by all users.
    static Database for_writing(const std::filesystem::path& path);

    /// Opens a database in memory: an empty one, or a copy of the one whose serialize() gave the
    /// bytes.
    static Database in_memory(std::string_view serialized = {});

    void execute(const std::string& script);
    [[nodiscard]] Statement prepare(std::string_view sql) const;
    /// Returns the first column of the first row, or 0 if there is no row.
    [[nodiscard]] std::int64_t integer(std::string_view sql) const;
    [[nodiscard]] std::int64_t last_row_id() const;
    /// Returns how many rows the last statement changed.
    [[nodiscard]] std::int64_t changes() const;

    /// Returns whether the file has SQLite's header, but with format numbers that SQLite does not
    /// know. SQLite then reports no corruption, but refuses every statement or every write.
    [[nodiscard]] bool has_unknown_format() const;

    /// Returns the bytes that a file of this database would have.
    [[nodiscard]] std::string serialize() const;

    /// Prepares one statement that a user typed. From then on the connection can only read.
    /// Throws InputError.
    [[nodiscard]] Statement prepare_untrusted(const std::string& sql);

    /// Keeps SQLite from moving the log into the file when the connection closes.
    void keep_log();

    /// Makes statements fail once `stop` is true. The flag must outlive the connection.
    void interrupt_on(std::atomic<bool>& stop);

private:
    Database(const std::filesystem::path& path, std::string_view parameters, int flags);

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace haof::history
