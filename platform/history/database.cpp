#include "history/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <system_error>

#include "text/format.hpp"

namespace haof {
namespace {

namespace fs = std::filesystem;

constexpr int lock_patience_ms = 5000;

std::string cause_of_failure(sqlite3* connection) {
    const int status = sqlite3_errcode(connection);
    const int error = sqlite3_system_errno(connection);
    std::string cause = sqlite3_errmsg(connection);
    if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB) {
        return cause + "; move it aside, or restore it from a copy";
    }
    if ((status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && error != 0) {
        return fmt::format("{} ({})", cause, std::generic_category().message(error));
    }
    return cause;
}

[[noreturn]] void fail(sqlite3* connection, std::string_view file) {
    throw StorageError{printable(fmt::format("{}: {}", file, cause_of_failure(connection)))};
}

[[noreturn]] void fail(sqlite3* connection) {
    fail(connection, sqlite3_db_filename(connection, "main"));
}

std::string uri_of(const fs::path& path, std::string_view parameters) {
    std::string uri = "file://";
    for (const char letter : fs::absolute(path).string()) {
        const bool special = letter == '%' || letter == '?' || letter == '#';
        uri += special ? fmt::format("%{:02x}", int{letter}) : std::string{letter};
    }
    return fmt::format("{}?{}", uri, parameters);
}

bool has_companion(const fs::path& path, std::string_view suffix) {
    std::error_code ignored;
    return fs::exists(fs::canonical(path, ignored) += suffix, ignored);
}

}  // namespace

Statement::Statement(sqlite3* connection, std::string_view sql)
    : statement_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* prepared = nullptr;
    if (sqlite3_prepare_v2(connection, sql.data(), static_cast<int>(sql.size()), &prepared,
                           nullptr) != SQLITE_OK) {
        fail(connection);
    }
    statement_.reset(prepared);
}

bool Statement::next() {
    column_ = 0;
    const int status = sqlite3_step(statement_.get());
    if (status != SQLITE_ROW && status != SQLITE_DONE) {
        check(status);
    }
    return status == SQLITE_ROW;
}

std::int64_t Statement::integer() {
    return sqlite3_column_int64(statement_.get(), column_++);
}

double Statement::real() {
    return sqlite3_column_double(statement_.get(), column_++);
}

std::string Statement::text() {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column_));
    const int size = sqlite3_column_bytes(statement_.get(), column_++);
    return size == 0 ? std::string{} : std::string(bytes, size);
}

bool Statement::skip_null() {
    const bool null = sqlite3_column_type(statement_.get(), column_) == SQLITE_NULL;
    column_ += null ? 1 : 0;
    return null;
}

void Statement::reset() {
    sqlite3_reset(statement_.get());
}

void Statement::bind(int position, std::nullopt_t) {
    check(sqlite3_bind_null(statement_.get(), position));
}

void Statement::bind(int position, double value) {
    check(sqlite3_bind_double(statement_.get(), position, value));
}

void Statement::bind(int position, std::string_view value) {
    check(sqlite3_bind_text64(statement_.get(), position, value.empty() ? "" : value.data(),
                              value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind_integer(int position, std::int64_t value) {
    check(sqlite3_bind_int64(statement_.get(), position, value));
}

void Statement::check(int status) const {
    if (status != SQLITE_OK) {
        fail(sqlite3_db_handle(statement_.get()));
    }
}

Database::Database(const fs::path& path, std::string_view parameters, int flags)
    : connection_(nullptr, sqlite3_close_v2) {
    sqlite3* opened = nullptr;
    const int status = sqlite3_open_v2(uri_of(path, parameters).c_str(), &opened,
                                       flags | SQLITE_OPEN_URI, nullptr);
    connection_.reset(opened);
    if (status != SQLITE_OK) {
        fail(opened, path.string());
    }
    sqlite3_busy_timeout(opened, lock_patience_ms);
    // A history may come from another machine, so its schema gets no say in what runs here.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

// SQLite would make a missing log or index, or fail where it cannot. The writer keeps both for
// good, so a file that lacks one is a copy, which nobody writes.
Database Database::for_reading(const fs::path& path) {
    if (!has_companion(path, "-wal")) {
        return {path, "immutable=1", SQLITE_OPEN_READONLY};
    }
    if (has_companion(path, "-shm")) {
        return {path, "", SQLITE_OPEN_READONLY};
    }
    Database copy{path, "vfs=unix-none", SQLITE_OPEN_READONLY};
    sqlite3_db_config(copy.connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    copy.execute("PRAGMA locking_mode = EXCLUSIVE");  // keeps the index in memory
    return copy;
}

Database Database::for_writing(const fs::path& path) {
    std::error_code ignored;
    const bool is_new = !fs::exists(path, ignored);
    Database database{path, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE};
    if (is_new) {
        fs::permissions(path, fs::perms::group_read | fs::perms::others_read, fs::perm_options::add,
                        ignored);
    }
    int keep = 1;
    sqlite3_file_control(database.connection_.get(), "main", SQLITE_FCNTL_PERSIST_WAL, &keep);
    // Commits are few and large, so each can afford to reach the disk before power is lost.
    // Each rewrites a few partly filled pages, so small pages spare the eMMC.
    database.execute(
        "PRAGMA page_size = 1024; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
        "PRAGMA journal_size_limit = 8388608");
    return database;
}

void Database::execute(const std::string& script) {
    if (sqlite3_exec(connection_.get(), script.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
        fail(connection_.get());
    }
}

Statement Database::prepare(std::string_view sql) const {
    return {connection_.get(), sql};
}

std::int64_t Database::integer(std::string_view sql) const {
    Statement query = prepare(sql);
    return query.next() ? query.integer() : 0;
}

std::int64_t Database::last_row_id() const {
    return sqlite3_last_insert_rowid(connection_.get());
}

}  // namespace haof
