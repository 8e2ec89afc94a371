#pragma once

#include <span>
#include <string>
#include <vector>

#include "control/records.hpp"
#include "control/suspicion.hpp"

namespace haof {

/// Which cores are kept out of service, and why.
class Quarantine {
public:
    Quarantine(const System& system, std::span<const CoreWear> stored);

    /// Empty for a core that is in service.
    [[nodiscard]] const std::string& reason(CoreIndex core) const { return reasons_[core]; }
    /// One for each core that an earlier run left out.
    [[nodiscard]] std::vector<Event> reminders() const;

    Event take_out(CoreIndex core, const std::string& reason);
    Event put_back(CoreIndex core, const std::string& reason);

    void job_faulted(Instant now, const Job& job) { suspicion_.job_faulted(now, job); }
    /// Acts on the faults so far. A core is taken out only if the others can carry its tasks,
    /// and is put back if the faults follow those tasks.
    std::vector<Event> review(const System& system, std::vector<CoreIndex> in_service);

private:
    std::vector<Cpu> cpus_;
    std::vector<std::string> reasons_;
    Suspicion suspicion_;
    std::vector<Accusation> upheld_;
};

}  // namespace haof
