// What identifies a session: one life of the daemon, or one simulation. Every record in the history
// belongs to one. The SQL tables, the JSON output and haofctl's options call a session a `run`.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline history {

/// This is the history's file name within a state folder.
inline constexpr std::string_view history_file_name = "history.db";

/// Says where temperatures and wear come from. All sessions of one history have the same source.
enum class Source : std::uint8_t { board, emulated, simulated };

inline constexpr std::array<std::string_view, 3> source_names{"board", "emulated", "simulated"};

constexpr std::string_view name_of(Source source) {
    return source_names.at(static_cast<std::size_t>(source));
}

/// Wall time is only a label, as a board's clock jumps. Records are ordered by their session and
/// their monotonic time.
using WallTime = std::chrono::sys_time<std::chrono::milliseconds>;

inline double unix_seconds(WallTime time) {
    return Seconds{time.time_since_epoch()}.count();
}

/// Sessions are numbered from 1 in the order that they started.
using SessionId = std::int64_t;

/// Describes a session at its start.
struct SessionInfo {
    Source source = Source::board;
    std::string boot_id;
    std::string profile;
    std::string policy;
    std::filesystem::path config;
    Seconds repair_time{};
    std::chrono::system_clock::time_point wall_start;
    Instant start;  ///< the same moment, on the clock that stamps the records
    std::int64_t max_history_bytes = 256'000'000;  ///< the size limit, which is not stored
};

inline WallTime start_of(const SessionInfo& session) {
    return std::chrono::floor<std::chrono::milliseconds>(session.wall_start);
}

}  // namespace haof::history
