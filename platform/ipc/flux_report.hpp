// The daemon's report on the particle flux and the soft-error rate, and its encoding as values of a
// Reply. haofd writes it, and `haofctl flux` and `haofctl status` read it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ipc/protocol.hpp"

namespace haof::inline ipc {

/// Holds the soft-error rate that the daemon assumes, and the faults that it has seen.
struct FluxReport {
    double flux = 0;         ///< particles per cm2 and second
    std::string source;      ///< who set the flux: "operator", "file" or "configuration"
    std::string file_fault;  ///< what is wrong with the flux file, or empty
    std::string model;       ///< "exponential" or "learned"
    std::string warning;     ///< set where the learned model is outside its trained range
    double rate_per_s = 0;   ///< the predicted fault rate at the top step
    double correction = 1;   ///< the factor by which plans multiply that rate
    std::uint64_t faults_seen = 0;
    double faults_predicted = 0;

    bool operator==(const FluxReport&) const = default;
};

void add_flux_report(Reply& reply, const FluxReport& report);

/// Returns std::nullopt if the reply has no complete report.
std::optional<FluxReport> parse_flux_report(const Reply& reply);

}  // namespace haof::ipc
