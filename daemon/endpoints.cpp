#include "endpoints.hpp"

#include <fmt/core.h>

#include "posix/error_codes.hpp"

namespace haof {
namespace {

void try_to_open(std::string_view what, bool& failing, std::vector<Event>& events,
                 const std::function<void()>& open) {
    try {
        open();
        if (std::exchange(failing, false)) {
            events.push_back({Severity::info, "listening", fmt::format("the {} is open", what)});
        }
    } catch (const std::runtime_error& error) {
        if (!std::exchange(failing, true)) {
            events.push_back({Severity::warning, "not_listening",
                              fmt::format("{}; tasks go on, and it is tried again", error.what())});
        }
    }
}

}  // namespace

Endpoints::Endpoints(asio::io_context& context, const std::filesystem::path& state_dir,
                     std::filesystem::path socket, ControlServer::Answer answer,
                     MetricsServer::Metrics metrics)
    : context_(context),
      socket_(std::move(socket)),
      answer_(std::move(answer)),
      metrics_(std::move(metrics)) {
    try {
        control_server_.emplace(context_, socket_, answer_);
    } catch (const std::system_error& error) {
        // A state folder that is missing by now could not be made, because the disk is in trouble.
        std::error_code unknown;
        if (!is_disk_error(error.code()) && exists(state_dir, unknown)) {
            throw;
        }
    }
}

std::vector<Event> Endpoints::keep_open(const MetricsOptions& wanted) {
    std::vector<Event> events;
    if (!control_server_) {
        try_to_open("control socket", socket_failing_, events,
                    [this] { control_server_.emplace(context_, socket_, answer_); });
    }
    if (std::exchange(served_, wanted) != wanted) {
        metrics_server_.reset();
        endpoint_failing_ = false;
    }
    if (wanted.port && !metrics_server_) {
        try_to_open("metrics endpoint", endpoint_failing_, events,
                    [&] { metrics_server_.emplace(context_, wanted, metrics_); });
    }
    return events;
}

}  // namespace haof
