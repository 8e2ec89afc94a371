#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string_view>

#include "control_socket/protocol.hpp"

namespace haof {

/// Something may listen on the socket, but no reply could be had from it.
class NoReply : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Sends one request, with its control characters as \xNN. Gives nothing where no daemon listens.
/// Throws NoReply.
std::optional<Reply> ask_daemon(const std::filesystem::path& socket, std::string_view request,
                                std::chrono::milliseconds patience = std::chrono::seconds{5});

}  // namespace haof
