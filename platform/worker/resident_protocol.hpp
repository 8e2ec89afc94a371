// Parses the line with which a resident task begins its answer. docs/tasks.md defines the protocol.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace haof::inline worker {

/// A resident task's "done STATUS BYTES".
struct AnswerLine {
    int status = 0;
    std::int64_t bytes = 0;  ///< never negative
};

/// Parses a line without its line feed. Returns std::nullopt if it is no valid answer.
std::optional<AnswerLine> parse_answer_line(std::string_view line);

}  // namespace haof::worker
