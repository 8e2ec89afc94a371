#include "history/corruption.hpp"

#include <fmt/core.h>

#include "base/format.hpp"
#include "history/database.hpp"

namespace haof::inline history {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> find_corruption(const fs::path& path, std::atomic<bool>& cancelled) {
    try {
        Database database = Database::for_reading(path);
        database.interrupt_on(cancelled);
        database.execute("PRAGMA cache_size = -256");
        Statement check = database.prepare("PRAGMA quick_check(1)");
        const std::string finding = check.next() ? check.text() : "ok";
        if (finding != "ok") {
            return printable(
                fmt::format("{}: {}", path.string(), finding.substr(finding.rfind('\n') + 1)));
        }
    } catch (const CorruptHistory& error) {
        return error.what();
    } catch (const StorageError&) {  // NOLINT(bugprone-empty-catch): no verdict on the contents
    }
    return std::nullopt;
}

}  // namespace

IntegrityCheck::IntegrityCheck(fs::path path)
    : result_(
          std::async(std::launch::async, find_corruption, std::move(path), std::ref(cancelled_))) {}

std::optional<std::string> IntegrityCheck::corruption(Nanos timeout) {
    const bool ended = result_.valid() && result_.wait_for(timeout) == std::future_status::ready;
    return ended ? result_.get() : std::nullopt;
}

fs::path move_aside(const fs::path& path) {
    std::error_code error;
    const std::string file = fs::weakly_canonical(path, error).string();
    std::string aside;
    for (int number = 1;
         aside.empty() || fs::exists(aside, error) || fs::exists(aside + "-wal", error); ++number) {
        aside = fmt::format("{}.damaged-{}", file, number);
    }
    // The log goes first: left behind, it would be thrown away beside the new file.
    for (const std::string suffix : {"-wal", "-shm", ""}) {
        fs::rename(file + suffix, aside + suffix, error);
        if (error && error != std::errc::no_such_file_or_directory) {
            throw StorageError{printable(fmt::format("{} is damaged, and cannot be moved aside: {}",
                                                     file, error.message()))};
        }
    }
    return aside;
}

}  // namespace haof::history
