// Answers the requests of haofctl and Prometheus.
#pragma once

#include <string>

#include "control/controller.hpp"
#include "control/token_bucket.hpp"
#include "control_server.hpp"
#include "record_sink.hpp"

namespace haof {

/// Answers clients. However many there are, they cost the daemon and the disk a bounded amount.
class RequestHandler {
public:
    /// What it needs of the service.
    struct Actions {
        /// Has the controller record its totals as of now.
        std::function<void()> record_totals;
        /// Passes on the controller's orders.
        std::function<void()> follow_orders;
        /// Says what has changed, or throws why nothing has.
        std::function<std::string()> reload;
    };

    RequestHandler(const Options& options, Controller& controller, RecordSink& sink,
                   Actions actions)
        : options_(options), controller_(controller), sink_(sink), actions_(std::move(actions)) {}

    Reply answer(const Request& request);
    std::string metrics();

private:
    void change(const Request& request, Reply& reply);
    void sync();
    void refresh_image();

    const Options& options_;
    Controller& controller_;
    RecordSink& sink_;
    Actions actions_;
    /// Anyone may ask for a commit, and each wears the disk.
    TokenBucket public_syncs_{30, std::chrono::minutes{2}};
    Instant last_sync_;
    Instant imaged_;
    std::string image_;
    std::optional<std::string> metrics_;  ///< of that image
};

}  // namespace haof
