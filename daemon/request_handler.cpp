#include "request_handler.hpp"

#include <unistd.h>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "ipc/flux_report.hpp"
#include "model/fault_rate.hpp"
#include "posix/clock.hpp"
#include "status/prometheus.hpp"

namespace haof {
namespace {

/// An answer is given again for this long.
constexpr Nanos cache_ttl = std::chrono::milliseconds{100};

FluxReport flux_report(const Controller& controller) {
    const FluxMonitor& watch = controller.flux_monitor();
    System predicted = controller.system();
    const double correction = std::exchange(predicted.soft_errors.correction, 1);
    return {.flux = predicted.soft_errors.flux,
            .source = std::string{watch.source()},
            .file_fault = watch.file_fault(),
            .model = std::string{name_of_law(predicted.soft_errors)},
            .warning = beyond_training(predicted).value_or(""),
            .rate_per_s = top_fault_rate_per_s(predicted),
            .correction = correction,
            .faults_seen = watch.faults().seen,
            .faults_predicted = watch.faults().predicted};
}

void require_privilege(const Request& request) {
    if (!request.privileged) {
        throw std::runtime_error{"only root or the daemon's own user may do that"};
    }
}

}  // namespace

Reply RequestHandler::answer(const Request& request) {
    Reply reply{.values = {{"pid", std::to_string(::getpid())},
                           {"state_dir", options_.state_dir.string()}}};
    const Instant now = monotonic_now();
    try {
        if (request.line == "present") {
            refresh_cache();
            if (!cached_history_) {
                controller_.record_recent_jobs(now);
                sink_.remember(controller_.take_records());
                cached_history_ =
                    to_hex(serialize_history(sink_.session(), sink_.latest_records()));
            }
            reply.values["image"] = *cached_history_;
        } else if (request.line != "sync" && request.line != "flux") {
            change(request, reply);
        } else if (request.line == "sync" && now - last_sync_ >= cache_ttl &&
                   (request.privileged || public_syncs_.take(now))) {
            sync();
        }
    } catch (const std::runtime_error& error) {
        return {error.what(), {{"status", std::to_string(exit_status_for(error))}}};
    }
    add_flux_report(reply, flux_report(controller_));
    if (sink_.failing()) {
        reply.values["history"] = "failing";
    }
    return reply;
}

std::string RequestHandler::metrics() {
    refresh_cache();
    if (!cached_metrics_) {
        cached_metrics_ = prometheus_text(snapshot_of(sink_.session(), sink_.latest_records()),
                                          {.running = true, .history_failing = sink_.failing()});
    }
    return *cached_metrics_;
}

void RequestHandler::change(const Request& request, Reply& reply) {
    if (request.line == "reload") {
        require_privilege(request);
        reply.values["changes"] = reload_();
    } else if (const std::optional<CoreRequest> core = parse_core_request(request.line)) {
        require_privilege(request);
        core->quarantine_reason
            ? controller_.take_out(monotonic_now(), core->cpu, *core->quarantine_reason)
            : controller_.put_back(monotonic_now(), core->cpu);
    } else if (const std::string_view verb = "flux "; request.line.starts_with(verb)) {
        require_privilege(request);
        const std::string_view flux = std::string_view{request.line}.substr(verb.size());
        controller_.set_flux(monotonic_now(),
                             flux == "auto" ? std::nullopt : std::optional{parse_flux(flux)});
    } else {
        throw InputError{
            "unknown request; use sync, present, reload, flux [F|auto], core out CPU [REASON] or "
            "core in CPU"};
    }
    loop_.apply_plan();
    sync();
    cached_at_ = {};
}

void RequestHandler::sync() {
    loop_.record_totals();
    sink_.flush();
    last_sync_ = monotonic_now();
}

void RequestHandler::refresh_cache() {
    if (monotonic_now() - cached_at_ >= cache_ttl) {
        loop_.record_totals();
        cached_history_ = cached_metrics_ = std::nullopt;
        cached_at_ = monotonic_now();
    }
}

}  // namespace haof
