// The client's side of the control socket. haofctl uses it to send one request to haofd and to wait
// for the reply.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "ipc/protocol.hpp"

namespace haof::inline ipc {

/// Reports that a process may be listening on the socket, but gave no valid reply in time.
class NoReply : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Sends one request, with its control characters written as \xNN, and returns the reply. Returns
/// std::nullopt if no daemon listens. Throws NoReply. The timeout covers the whole exchange.
std::optional<Reply> ask_daemon(const std::filesystem::path& socket, std::string_view request,
                                std::chrono::milliseconds timeout = std::chrono::seconds{5});

}  // namespace haof::ipc
