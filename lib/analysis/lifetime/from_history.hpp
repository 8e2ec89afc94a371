// Bases a lifetime estimate on the wear that the daemon has recorded, in place of the ambient and
// run times that the configuration assumes. haofctl reads the history and passes it in as a
// BoardRecord.

#pragma once

#include <optional>

#include "analysis/lifetime/load_sharing.hpp"
#include "control/records.hpp"

namespace haof::inline analysis {

/// What a history knows of a board.
struct BoardRecord {
    std::vector<CoreWear> wear;
    JobTotals progress;
    std::optional<MttfEstimate> last_epoch;
    std::optional<PlanRecord> last_plan;

    /// Returns the cores that have been observed and are in service: not in quarantine, and present
    /// in the last epoch.
    [[nodiscard]] std::vector<CoreWear> cores_in_service() const;
};

/// A core's damage so far, and the rate at which it grows.
struct WearingCore {
    double damage = 0;
    double wear_per_s = 0;
};

/// Returns the core with its mean rate over all the time observed, so that days and nights count as
/// they came.
WearingCore as_recorded(const CoreWear& core);

/// Returns a model whose cores keep their rates whatever fails, until fewer than `min_alive` are
/// left.
LoadSharing without_replanning(std::span<const WearingCore> cores, double slope,
                               std::size_t min_alive);

struct RecordedSystem {
    /// This system has the cores in service, with their wear, and its tasks take their measured
    /// times. Its ambient is the constant one at which the last plan would wear the cores as fast
    /// as the record shows.
    System system;
    std::vector<WearingCore> cores;  ///< by CoreIndex
    /// The ambient that explains the last epoch's temperatures.
    std::optional<Kelvin> last_ambient;
};

/// Throws InputError if the record has none of the configuration's cores, and Infeasible if the
/// tasks must be planned afresh and do not fit.
RecordedSystem recorded_system(const System& configured, const BoardRecord& record);

/// Gives the initial state the recorded rates. Until the first failure, the record is a better
/// guide than a plan.
void start_as_recorded(LoadSharing& sharing, std::span<const WearingCore> cores);

}  // namespace haof::analysis
