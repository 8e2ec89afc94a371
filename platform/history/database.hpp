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

namespace haof {

/// The history cannot be read or written. The message names the file and the cause.
class StorageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The file's contents are broken, so trying again will not help.
class DamagedHistory : public StorageError {
public:
    using StorageError::StorageError;
};

using Value = std::variant<std::monostate, std::int64_t, double, std::string>;

/// A prepared statement. Values only ever reach SQL as its parameters.
class Statement {
public:
    Statement(sqlite3* connection, std::string_view sql);

    /// Starts the statement afresh with these parameters.
    template <class... Values>
    Statement& with(const Values&... values) {
        reset();
        [[maybe_unused]] int position = 0;
        (bind(++position, values), ...);
        return *this;
    }

    /// Moves to the next row, if there is one.
    bool next();

    template <class... Values>
    void run(const Values&... values) {
        with(values...).next();
    }

    /// These take the row's columns from left to right. NULL is 0 or empty.
    std::int64_t integer();
    double real();
    std::string text();

    /// Takes the next column only if it is NULL.
    bool skip_null();
    std::optional<std::int64_t> integer_if_any();
    /// Whatever the next column holds.
    Value value();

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

/// A connection to an SQLite file. Everything throws StorageError.
class Database {
public:
    /// Makes no file and needs no write access, whether or not a writer has the file open.
    static Database for_reading(const std::filesystem::path& path);

    /// Makes the file if there is none, readable by all.
    static Database for_writing(const std::filesystem::path& path);

    /// An empty one, or the one that image() gave.
    static Database in_memory(std::string_view image = {});

    void execute(const std::string& script);
    [[nodiscard]] Statement prepare(std::string_view sql) const;
    /// The first column of the first row.
    [[nodiscard]] std::int64_t integer(std::string_view sql) const;
    [[nodiscard]] std::int64_t last_row_id() const;
    /// How many rows the last statement changed.
    [[nodiscard]] std::int64_t changes() const;

    /// Whether the file has SQLite's header, but format numbers in it that SQLite does not know.
    /// SQLite then reports no damage, but refuses every statement or every write.
    [[nodiscard]] bool has_unknown_format() const;

    /// The bytes that a file of it would have.
    [[nodiscard]] std::string image() const;

    /// Prepares one statement that a user typed. From then on the connection can only read.
    /// Throws InputError.
    [[nodiscard]] Statement prepare_untrusted(const std::string& sql);

    /// Closing will not move the log into the file.
    void keep_log();

    /// Statements fail once `stop` is true, which must outlive the connection.
    void interrupt_on(std::atomic<bool>& stop);

private:
    Database(const std::filesystem::path& path, std::string_view parameters, int flags);

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace haof
