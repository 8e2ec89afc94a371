#include "history/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <array>
#include <cstring>
#include <system_error>

#include "base/errors.hpp"
#include "base/format.hpp"

namespace haof::inline history {
namespace {

namespace fs = std::filesystem;

constexpr int lock_timeout_ms = 2000;

std::string cause_of_failure(sqlite3* connection) {
    const int status = sqlite3_errcode(connection);
    const int error = sqlite3_system_errno(connection);
    std::string cause = sqlite3_errmsg(connection);
    if ((status == SQLITE_IOERR || status == SQLITE_CANTOPEN) && error != 0) {
        return fmt::format("{} ({})", cause, std::generic_category().message(error));
    }
    return cause;
}

[[noreturn]] void fail(sqlite3* connection, std::string_view file) {
    const std::string message =
        printable(fmt::format("{}: {}", file, cause_of_failure(connection)));
    // The writer's own statements break no constraint unless a key in the file has changed.
    if (const int status = sqlite3_errcode(connection);
        status == SQLITE_CORRUPT || status == SQLITE_NOTADB || status == SQLITE_CONSTRAINT) {
        throw CorruptHistory{message};
    }
    throw StorageError{message};
}

[[noreturn]] void fail(sqlite3* connection) {
    const char* const file = sqlite3_db_filename(connection, "main");
    fail(connection, file != nullptr && *file != '\0' ? file : "the history in memory");
}

std::string uri_of(const fs::path& path, std::string_view parameters) {
    std::string uri = "file://";
    for (const char letter : fs::absolute(path).string()) {
        const bool special = letter == '%' || letter == '?' || letter == '#';
        uri += special ? fmt::format("%{:02x}", int{letter}) : std::string{letter};
    }
    return fmt::format("{}?{}", uri, parameters);
}

bool has_side_file(const fs::path& path, std::string_view suffix) {
    std::error_code ignored;
    return fs::exists(fs::canonical(path, ignored) += suffix, ignored);
}

int allow_only_reading(void* /*unused*/, int action, const char* /*first*/, const char* /*second*/,
                       const char* /*database*/, const char* /*trigger*/) {
    const bool reads = action == SQLITE_SELECT || action == SQLITE_READ ||
                       action == SQLITE_FUNCTION || action == SQLITE_RECURSIVE;
    return reads ? SQLITE_OK : SQLITE_DENY;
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

std::optional<std::int64_t> Statement::optional_integer() {
    return skip_null() ? std::nullopt : std::optional{integer()};
}

SqlValue Statement::value() {
    switch (sqlite3_column_type(statement_.get(), column_)) {
        case SQLITE_INTEGER:
            return integer();
        case SQLITE_FLOAT:
            return real();
        default:
            return skip_null() ? SqlValue{} : text();
    }
}

std::vector<std::string> Statement::column_names() const {
    std::vector<std::string> names(sqlite3_column_count(statement_.get()));
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = sqlite3_column_name(statement_.get(), static_cast<int>(i));
    }
    return names;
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
    sqlite3_busy_timeout(opened, lock_timeout_ms);
    // A history may come from another machine, so its schema gets no say in what runs here.
    sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
}

// SQLite would create a missing log (-wal) or log index (-shm), or fail where it cannot. The writer
// never removes either, so a file that lacks one is a copy, which nobody writes.
Database Database::for_reading(const fs::path& path) {
    if (!has_side_file(path, "-wal")) {
        return {path, "immutable=1", SQLITE_OPEN_READONLY};
    }
    if (has_side_file(path, "-shm")) {
        return {path, "", SQLITE_OPEN_READONLY};
    }
    Database copy{path, "vfs=unix-none", SQLITE_OPEN_READONLY};
    copy.keep_log();
    copy.execute("PRAGMA locking_mode = EXCLUSIVE");  // This keeps the index in memory.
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
        "PRAGMA secure_delete = OFF");
    // A file that has just been switched, such as a restored backup, gets its log only at the next
    // read. Until then a reader would take it for a copy, and see the writes as corruption.
    database.execute("PRAGMA schema_version");
    return database;
}

Database Database::in_memory(std::string_view serialized) {
    Database database{"/", "mode=memory", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE};
    if (serialized.empty()) {
        database.execute("PRAGMA page_size = 1024");
        return database;
    }
    const auto size = static_cast<sqlite3_int64>(serialized.size());
    auto* const bytes = static_cast<unsigned char*>(sqlite3_malloc64(size));
    if (bytes == nullptr) {
        throw std::bad_alloc{};
    }
    std::memcpy(bytes, serialized.data(), serialized.size());
    if (sqlite3_deserialize(database.connection_.get(), "main", bytes, size, size,
                            SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE) !=
        SQLITE_OK) {
        fail(database.connection_.get());
    }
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

std::int64_t Database::changes() const {
    return sqlite3_changes(connection_.get());
}

// The header is read through SQLite's descriptor, since closing another would drop its locks.
// The offsets are those of section 1.3 of SQLite's "Database File Format".
bool Database::has_unknown_format() const {
    constexpr std::string_view magic = "SQLite format 3";
    constexpr std::size_t write_version = 18;
    constexpr std::size_t schema_format = 47;
    sqlite3_file* file = nullptr;
    sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER, &file);
    std::array<unsigned char, schema_format + 1> header{};
    if (file == nullptr || file->pMethods == nullptr ||
        file->pMethods->xRead(file, header.data(), header.size(), 0) != SQLITE_OK) {
        return false;
    }
    return std::memcmp(header.data(), magic.data(), magic.size()) == 0 &&
           (header[write_version] > 2 || header[schema_format] > 4);
}

std::string Database::serialize() const {
    sqlite3_int64 size = 0;
    const std::unique_ptr<unsigned char, void (*)(void*)> bytes{
        sqlite3_serialize(connection_.get(), "main", &size, 0), sqlite3_free};
    if (!bytes) {
        throw std::bad_alloc{};
    }
    return {reinterpret_cast<const char*>(bytes.get()), static_cast<std::size_t>(size)};
}

// A read-only connection could still attach, and so make, other files.
Statement Database::prepare_untrusted(const std::string& sql) {
    sqlite3* const connection = connection_.get();
    sqlite3_set_authorizer(connection, allow_only_reading, nullptr);
    int statements = 0;
    for (const char* rest = sql.c_str(); *rest != '\0';) {
        sqlite3_stmt* trial = nullptr;
        const int status = sqlite3_prepare_v2(connection, rest, -1, &trial, &rest);
        const bool reads = sqlite3_stmt_readonly(trial) != 0;
        statements += trial != nullptr ? 1 : 0;
        const std::string cause = printable(sqlite3_errmsg(connection));
        sqlite3_finalize(trial);
        if (status == SQLITE_AUTH || !reads) {
            throw InputError{"the history can only be read; use SELECT"};
        }
        if (status != SQLITE_OK) {
            throw InputError{cause};
        }
    }
    if (statements != 1) {
        throw InputError{"give exactly one SELECT statement"};
    }
    return prepare(sql);
}

void Database::keep_log() {
    sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Database::interrupt_on(std::atomic<bool>& stop) {
    sqlite3_progress_handler(
        connection_.get(), 1000,
        [](void* flag) { return static_cast<std::atomic<bool>*>(flag)->load() ? 1 : 0; }, &stop);
}

}  // namespace haof::history
