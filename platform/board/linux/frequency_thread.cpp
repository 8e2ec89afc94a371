#include "board/linux/frequency_thread.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "board/linux/board_reader.hpp"
#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "posix/scheduling.hpp"
#include "schedule/dispatch_table.hpp"

namespace haof::inline board {
namespace {

bool write_step(const Cluster& cluster, Cpu cpu, StepIndex step) {
    return set_frequency(cpu, cluster.steps[step].frequency) == 0 &&
           present_step(cluster, cpu) == step;
}

/// Tries one step that the clock is not at, upwards where it can so that no run is slowed.
bool responds(const Cluster& cluster, Cpu cpu, StepIndex present, StepRange open) {
    const StepIndex other = present < open.highest ? open.highest : open.highest - 1;
    write_step(cluster, cpu, other);
    return present_step(cluster, cpu) != present;
}

}  // namespace

FrequencyThread::FrequencyThread(const System& system)
    : system_(system), domains_(system.cores.size()) {
    const std::vector<CoreIndex> domain_of = frequency_domains(system_);
    for (CoreIndex core = 0; core < domain_of.size(); ++core) {
        domains_[domain_of[core]].cluster = &cluster_of(system_, core);
        domains_[domain_of[core]].cores.push_back(core);
    }
    thread_ = std::thread{[this] { run_thread(); }};
}

FrequencyThread::~FrequencyThread() {
    closing_ = true;
    work_.notify();
    thread_.join();
}

void FrequencyThread::set_step(CoreIndex domain, StepIndex step) {
    domains_[domain].wanted = step;
    work_.notify();
}

std::map<Cpu, std::string> FrequencyThread::audit(BoardReading& reading) {
    audited_ = &reading;
    work_.notify();
    audit_done_.wait();
    return std::exchange(audited_governors_, {});
}

void FrequencyThread::run_thread() {
    set_priority(this_thread, frequency_priority);
    for (work_.wait(); !closing_; work_.wait()) {
        BoardReading* const reading = audited_.exchange(nullptr);
        for (Domain& domain : domains_) {
            if (reading != nullptr) {
                audit_domain(domain, *reading);
            }
            apply(domain);
        }
        if (reading != nullptr) {
            audit_done_.notify();
        }
    }
}

void FrequencyThread::apply(Domain& domain) {
    const StepIndex asked = domain.wanted;
    const StepIndex wanted = std::min<StepIndex>(asked, domain.ceiling);
    if (!domain.policy_cpus.empty() && asked != no_step && wanted != domain.written) {
        domain.written = wanted;
        for (const Cpu cpu : domain.policy_cpus) {
            reclaim_governor(domain, cpu);
            domain.write_failed |= !write_step(*domain.cluster, cpu, wanted);
        }
    }
}

// Setting a frequency would also take the governor back, but nobody would learn that it had
// changed.
void FrequencyThread::reclaim_governor(Domain& domain, Cpu cpu) {
    const std::optional<FrequencyPolicy> policy = frequency_policy(cpu);
    if (policy && policy->governor != userspace_governor) {
        domain.foreign_governors[cpu] = policy->governor;
        set_governor(cpu, std::string{userspace_governor});
    }
}

void FrequencyThread::audit_domain(Domain& domain, BoardReading& reading) {
    std::vector<Cpu> usable;
    for (const CoreIndex core : domain.cores) {
        if (reading.cores[core].usable) {
            usable.push_back(system_.cores[core].cpu);
        }
    }
    domain.policy_cpus = one_of_each_policy(usable);
    if (domain.policy_cpus.empty()) {
        return;
    }
    for (const Cpu cpu : domain.policy_cpus) {
        reclaim_governor(domain, cpu);
    }
    const Cpu cpu = domain.policy_cpus.front();
    if (!domain.foreign_governors.empty()) {
        reading.events.push_back(
            {Severity::warning, "governor",
             fmt::format("something set cluster {} to the {} governor; haofd sets it back",
                         domain.cluster->name, printable(domain.foreign_governors.begin()->second)),
             cpu});
        audited_governors_.merge(domain.foreign_governors);
    }
    StepRange open = open_steps(*domain.cluster, cpu);
    open.highest = std::clamp<StepIndex>(domain.ceiling, open.lowest, open.highest);
    check_for_stuck_clock(domain, open, reading);
    if (domain.stuck_at) {
        for (const CoreIndex core : domain.cores) {
            reading.cores[core].floor_step = reading.cores[core].ceiling_step = *domain.stuck_at;
        }
    }
    // The governor forgets the last request whenever a core of its cluster comes or goes.
    domain.written = no_step;
}

void FrequencyThread::check_for_stuck_clock(Domain& domain, StepRange open, BoardReading& reading) {
    const Cluster& cluster = *domain.cluster;
    const Cpu cpu = domain.policy_cpus.front();
    const std::optional<StepIndex> present = present_step(cluster, cpu);
    const bool write_failed = std::exchange(domain.write_failed, false);
    const bool clamped = domain.written != no_step &&
                         present == std::clamp(domain.written, open.lowest, open.highest) &&
                         present != domain.written;
    const bool suspect =
        present && open.lowest < open.highest && (domain.stuck_at || (write_failed && !clamped));
    const bool stuck = suspect && !responds(cluster, cpu, *present, open);
    if (stuck && !domain.stuck_at) {
        reading.events.push_back(
            {Severity::error, "clock_stuck",
             fmt::format("cluster {} ignores frequency writes and stays at {}", cluster.name,
                         readable(cluster.steps[*present].frequency)),
             cpu});
    } else if (!stuck && domain.stuck_at) {
        reading.events.push_back(
            {Severity::info, "clock_free",
             fmt::format("cluster {} follows frequency writes again", cluster.name), cpu});
    }
    domain.stuck_at = stuck ? present : std::nullopt;
}

}  // namespace haof::board
