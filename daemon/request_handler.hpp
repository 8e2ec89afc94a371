// Answers the requests of haofctl and Prometheus, on the control thread.
#pragma once

#include <string>

#include "control/control_loop.hpp"
#include "control/token_bucket.hpp"
#include "control_server.hpp"
#include "record_sink.hpp"

namespace haof {

/// However many clients there are, they cost the daemon and the disk a bounded amount.
class RequestHandler {
public:
    /// `reload` returns what has changed, or throws the reason why nothing has.
    RequestHandler(const Options& options, ControlLoop& loop, RecordSink& sink,
                   std::function<std::string()> reload)
        : options_(options), loop_(loop), sink_(sink), reload_(std::move(reload)) {}

    Reply answer(const Request& request);
    /// Returns the metrics in Prometheus's text format.
    std::string metrics();

private:
    void change(const Request& request, Reply& reply);
    void sync();
    void refresh_cache();

    const Options& options_;
    ControlLoop& loop_;
    Controller& controller_ = loop_.controller();
    RecordSink& sink_;
    std::function<std::string()> reload_;
    /// Anyone may ask for a commit, and each wears the disk.
    TokenBucket public_syncs_{30, std::chrono::minutes{2}};
    Instant last_sync_;
    Instant cached_at_;
    std::optional<std::string> cached_history_;
    std::optional<std::string> cached_metrics_;
};

}  // namespace haof
