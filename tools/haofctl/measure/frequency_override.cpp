#include "measure/frequency_override.hpp"

#include <fmt/core.h>

#include <set>

#include "base/format.hpp"
#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "board/linux/preconditions.hpp"
#include "posix/error_codes.hpp"

namespace haof::ctl {

// The sensors are not needed, but they show that this is the board that the profile describes.
std::optional<std::string> frequency_control_problem(const System& system) {
    for (const auto examine : {examine_control, examine_sensing}) {
        for (const Finding& finding : examine(system)) {
            if (finding.verdict == Verdict::failed) {
                return fmt::format("{}: {}", finding.subject, finding.found);
            }
        }
    }
    return std::nullopt;
}

FrequencyOverride::FrequencyOverride(const System& system) : system_(system) {
    restore_settings();  // What a killed process left must not be taken for the user's settings.
    std::set<ClusterIndex> seen;
    for (CoreIndex core = 0; core < system.cores.size(); ++core) {
        if (seen.insert(system.cores[core].cluster).second) {
            const Cpu cpu = system.cores[core].cpu;
            if (const int error = settings_.switch_cpu(cpu, true)) {
                throw std::runtime_error{
                    fmt::format("cpu {} cannot be switched on ({})", cpu, error_text(error))};
            }
            if (const int error = settings_.take_governor(cpu)) {
                throw std::runtime_error{fmt::format("cpu {} refuses the userspace governor ({})",
                                                     cpu, error_text(error))};
            }
            cores_.push_back(core);
        }
    }
}

void FrequencyOverride::set(Copy where) const {
    for (const CoreIndex core : cores_) {
        const StepIndex step = core == where.core ? where.step : 0;
        set_frequency(system_.cores[core].cpu, cluster_of(system_, core).steps[step].frequency);
    }
}

bool FrequencyOverride::is_at(Copy where) const {
    return current_frequency(system_.cores[where.core].cpu) ==
           cluster_of(system_, where.core).steps[where.step].frequency;
}

void FrequencyOverride::restore_settings() {
    if (const std::vector<std::string> failures = settings_.restore(); !failures.empty()) {
        throw std::runtime_error{listed(failures) + "; try `haofd --restore`"};
    }
}

}  // namespace haof::ctl
