// Detects a corrupt history file and moves it out of the way. HistoryWriter uses both, and then
// starts a new file.
#pragma once

#include <atomic>
#include <filesystem>
#include <future>
#include <optional>
#include <string>

#include "base/units.hpp"

namespace haof::inline history {

/// Runs SQLite's quick_check over a whole history, on a thread of its own because that takes
/// seconds on a board. Without the check, a corrupt page would go unnoticed until someone needs it.
class IntegrityCheck {
public:
    explicit IntegrityCheck(std::filesystem::path path);
    IntegrityCheck(const IntegrityCheck&) = delete;
    IntegrityCheck& operator=(const IntegrityCheck&) = delete;
    ~IntegrityCheck() { cancelled_ = true; }

    /// Waits up to `timeout` for the check, and describes the corruption that it found, once only.
    /// Returns std::nullopt if the check found none or is still running.
    std::optional<std::string> corruption(Nanos timeout);

private:
    std::atomic<bool> cancelled_ = false;
    std::future<std::optional<std::string>> result_;
};

/// Renames a history and its write-ahead log to an unused name, FILE.damaged-N, and returns that
/// name. Throws StorageError.
std::filesystem::path move_aside(const std::filesystem::path& path);

}  // namespace haof::history
