// The text protocol of the control socket between haofctl and haofd. The client sends one line. The
// daemon answers "ok" or "error MESSAGE", then lines of "key value", and closes the connection.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline ipc {

/// Represents the request "core out CPU [REASON]" or "core in CPU".
struct CoreRequest {
    Cpu cpu = 0;
    std::optional<std::string> quarantine_reason;  ///< std::nullopt for "core in"
};

/// Returns std::nullopt if the line is not such a request. Control characters in the reason become
/// \xNN.
std::optional<CoreRequest> parse_core_request(std::string_view line);

struct Reply {
    std::optional<std::string> error;  ///< std::nullopt for "ok"
    std::map<std::string, std::string> values;

    bool operator==(const Reply&) const = default;
};

/// Control characters in the message and the values become \xNN, so each keeps to its line.
std::string format_reply(const Reply& reply);

/// Returns std::nullopt if the text is not a complete reply.
std::optional<Reply> parse_reply(std::string_view text);

/// Encodes binary data so that it can be a value of a reply.
std::string to_hex(std::string_view bytes);
/// Returns std::nullopt if `digits` is not an even number of hexadecimal digits.
std::optional<std::string> from_hex(std::string_view digits);

}  // namespace haof::ipc
