// Follows the soft-error rate while the daemon runs. The rate depends on the particle flux, which a
// file or the operator may report, and can be corrected by the faults that are seen.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "control/reading.hpp"
#include "schedule/counters.hpp"

namespace haof::inline control {

/// Counts the jobs with a detected fault since the daemon started.
struct FaultCounts {
    std::uint64_t seen = 0;
    double predicted = 0;  ///< by the flux and the model alone
};

/// Keeps the soft-error model in step with the flux, the chip's temperature and the faults that are
/// seen.
class FluxMonitor {
public:
    FluxMonitor(const Config& config, const Counters& counters);

    /// Takes over a new configuration. The operator's flux, the evidence and the last good value of
    /// an unchanged file are kept.
    void reconfigure(const Config& config, const Counters& counters);

    std::vector<Event> ingest(const BoardReading& reading, const Counters& counters);

    /// Overrides the particle flux. With std::nullopt, the flux file or the configuration decides
    /// again.
    Event override_flux(std::optional<double> flux);

    /// Predicts faults under this plan, which is for the whole system, from now on.
    void follow(const System& system, Plan plan);
    /// Recomputes that prediction for a system that has changed.
    void predict_faults(System system);

    /// Returns a warning once for each time that the system leaves the learned model's range.
    std::optional<Event> check_range(const System& system);

    [[nodiscard]] const SoftErrors& soft_errors() const { return errors_; }
    [[nodiscard]] const FaultCounts& faults() const { return faults_; }
    /// Returns where the flux comes from: "operator", "file" or "configuration".
    [[nodiscard]] std::string_view source() const;
    /// Returns what is wrong with the flux file, or an empty string.
    [[nodiscard]] const std::string& file_fault() const { return file_fault_; }

private:
    void count_faults(const Counters& counters, std::vector<Event>& events);
    void take_flux(const FluxReading& reading, std::vector<Event>& events);
    void settle_flux();

    RadiationOptions options_;
    SoftErrors errors_;
    double configured_flux_ = 0;
    std::optional<double> file_flux_;
    std::optional<double> operator_flux_;
    std::string file_fault_;

    Plan plan_;
    FaultCounts faults_;
    FaultEvidence evidence_;
    double predicted_per_s_ = 0;
    Instant counted_until_;
    std::uint64_t faults_counted_ = 0;

    // These are the values that the latest events reported.
    double reported_flux_ = 0;
    double reported_correction_ = 1;
    bool out_of_range_ = false;
};

}  // namespace haof::control
