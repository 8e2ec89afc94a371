// Decides which cores are kept out of service: it convicts a core on evidence that bad input cannot
// give, and puts it back for a retrial later.
#pragma once

#include <string>
#include <vector>

#include "control/monitoring/monitor.hpp"
#include "control/quarantine/conviction.hpp"
#include "control/quarantine/crossover.hpp"
#include "math/rng.hpp"

namespace haof::inline control {

class Quarantine {
public:
    /// `seed` determines the draws of the crossover tests.
    Quarantine(const System& system, const PersistedState& persisted, Instant now,
               std::uint64_t seed);

    /// Returns why the core is out of service, or an empty string if it is not.
    [[nodiscard]] const std::string& reason(CoreIndex core) const { return cores_[core].reason; }
    /// Returns an event for each core that an earlier session left out of service.
    [[nodiscard]] std::vector<Event> reminders() const;

    /// These two methods carry out the operator's requests. A core that is taken out gets no
    /// retrial, and one that is put back starts with no conviction.
    Event take_out(CoreIndex core, const std::string& reason);
    Event put_back(CoreIndex core, const std::string& reason);

    void job_faulted(Instant now, const Job& job);

    /// Acts on the faults so far and on the retrials that are due. A core is tested or taken out
    /// only if the others can carry its tasks. `plan_in_force` is false while a plan waits.
    std::vector<Event> review(Instant now, const System& system,
                              const std::vector<CoreIndex>& in_service, bool plan_in_force);

    /// Returns the crossover test that is under way, if there is one.
    [[nodiscard]] const std::optional<Crossover>& test() const { return test_; }
    /// Ends that test without a conviction, and returns the event that says so.
    std::optional<Event> end_test(std::string_view why);

private:
    struct CoreStatus {
        Cpu cpu = 0;
        Seconds observed_at_start{};
        std::string reason;
        std::optional<Seconds> retrial_at;  ///< as in Conviction
        int convictions = 0;
    };

    [[nodiscard]] Seconds observed(CoreIndex core, Instant now) const;
    void set_reason(CoreIndex core, std::string reason, std::optional<Seconds> retrial_at);
    std::optional<Event> grant_retrial(Instant now);
    std::optional<Event> reverse_conviction();
    std::optional<Event> act_on_diagnosis(Instant now, const System& system,
                                          const std::vector<CoreIndex>& in_service);
    std::optional<Event> follow_test(Instant now, const System& system,
                                     const std::vector<CoreIndex>& in_service, bool plan_in_force);
    Event convict_core(Instant now, CoreIndex core, std::string evidence);

    Instant start_;
    Rng seeds_;
    std::vector<CoreStatus> cores_;  ///< by CoreIndex
    FaultyCoreDetector detector_;
    std::vector<Diagnosis> proven_;  ///< the proven diagnoses whose cores are out
    std::optional<Crossover> test_;
};

}  // namespace haof::control
