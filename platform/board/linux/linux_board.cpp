#include "board/linux/linux_board.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/format.hpp"
#include "board/linux/capacity.hpp"
#include "board/linux/cpufreq.hpp"
#include "board/linux/cpufreq_policy.hpp"
#include "posix/error_codes.hpp"

namespace haof::inline board {

LinuxBoard::LinuxBoard(const Config& config, const OverheadMeter& meter)
    : config_(config),
      claims_(system().cores.size()),
      mode_(restore_after_crash()),
      reader_(system()),
      frequency_thread_(system()) {
    for (const Cluster& cluster : system().profile.clusters) {
        mode_ceilings_.push_back(cluster.top_step());
    }
    if (config.lift_rt_throttling) {
        lift_rt_throttling();
    }
    for (CoreIndex core = 0; core < system().cores.size(); ++core) {
        if (!is_online(host_cpu(core))) {
            left_off_.push_back(core);
        }
    }
    BoardReading as_found = BoardReader{system()}.read();
    mode_.limit(system(), as_found);
    switch_on_needed_cores(as_found);
    require_a_worker_core();
    if (config.power_off_unused) {
        power_off_unused();
    }
    measure_overhead(meter);
    for (const CoreIndex core : left_off_) {
        reader_.expect_offline(core);
        events_.push_back({Severity::info, "core_left_off",
                           fmt::format("cpu {} stays off while the clocks are capped at {} and the "
                                       "tasks fit without it",
                                       host_cpu(core), readable(mode_.cap().value_or(Kilohertz{}))),
                           host_cpu(core)});
    }
}

BoardReading LinuxBoard::read(const Counters& /*counters*/) {
    BoardReading reading = read_and_repair();
    if (switch_on_needed_cores(reading)) {
        reading = read_and_repair();
    }
    if (!planned_overhead_) {
        choose_planned_overhead(reading);
    }
    reading.measured_overhead = planned_overhead_.value_or(Nanos{});
    reading.events = std::exchange(events_, {});
    return reading;
}

bool LinuxBoard::prepare_for(const Config& config) {
    config_ = config;
    checked_capacity_.reset();
    planned_overhead_.reset();
    return true;
}

BoardReading LinuxBoard::read_and_repair() {
    follow_power_mode();
    BoardReading reading = reader_.read();
    std::erase_if(left_off_, [&](CoreIndex core) { return reading.cores[core].usable; });
    renew_claims(reading);
    mode_.limit(system(), reading);
    for (const auto& [cpu, governor] : frequency_thread_.audit(reading)) {
        settings_.adopt_governor(cpu, governor);
    }
    reading.measured_overhead = measured_overhead_;
    events_.insert(events_.end(), reading.events.begin(), reading.events.end());
    return reading;
}

void LinuxBoard::follow_power_mode() {
    mode_.update();
    for (CoreIndex core = 0; core < system().cores.size(); ++core) {
        const ClusterIndex index = system().cores[core].cluster;
        const Cluster& cluster = cluster_of(system(), core);
        const StepIndex ceiling = mode_.ceiling(index);
        frequency_thread_.set_ceiling(core, ceiling);
        if (is_online(host_cpu(core)) && std::exchange(mode_ceilings_[index], ceiling) != ceiling) {
            events_.push_back(
                {Severity::info, "power_mode",
                 ceiling == cluster.top_step()
                     ? fmt::format("cluster {} is no longer held to the others' cap", cluster.name)
                     : fmt::format("cluster {} is held to {}, as the power mode caps the others",
                                   cluster.name, readable(cluster.steps[ceiling].frequency)),
                 host_cpu(core)});
        }
    }
}

void LinuxBoard::renew_claims(BoardReading& reading) {
    for (CoreIndex core = 0; core < claims_.size(); ++core) {
        const Cpu cpu = host_cpu(core);
        std::optional<std::string>& problem = claims_[core];
        if (!reading.cores[core].usable) {
            problem.reset();
        } else if (problem != "") {
            const std::string found = claim(core);
            if (std::exchange(problem, found) != found && !found.empty()) {
                events_.push_back(
                    {Severity::error, "core_unusable", fmt::format("cpu {} {}", cpu, found), cpu});
            }
        }
        reading.cores[core].usable = problem == "";
    }
}

const BoardProfile& LinuxBoard::restore_after_crash() {
    if (SettingsJournal::left_over()) {
        events_.push_back(
            {Severity::warning, "restore",
             "the last daemon did not put the machine's settings back; that is done now"});
    }
    for (const std::string& failure : settings_.restore()) {
        events_.push_back({Severity::error, "restore", failure});
    }
    return system().profile;
}

void LinuxBoard::lift_rt_throttling() {
    if (const int error = settings_.lift_rt_throttling()) {
        events_.push_back(
            {Severity::warning, "rt_throttling",
             fmt::format("real-time throttling cannot be lifted ({}), so plans allow for it",
                         error_text(error))});
    }
}

// The search for a plan is too slow to repeat at every sample.
bool LinuxBoard::switch_on_needed_cores(BoardReading reading) {
    Capacity capacity{.rt_throttle = reading.rt_throttle, .cap = mode_.cap()};
    for (const CoreReading& core : reading.cores) {
        capacity.ceilings.push_back(core.usable ? std::optional{core.ceiling_step} : std::nullopt);
    }
    if (left_off_.empty() || std::exchange(checked_capacity_, capacity) == capacity) {
        return false;
    }
    const std::vector<CoreIndex> needed =
        cores_to_switch_on(config_, std::move(reading), left_off_, capacity.cap.has_value());
    for (const CoreIndex core : needed) {
        std::erase(left_off_, core);
        switch_cpu(host_cpu(core), true);
        // A cluster returns at any speed, and only its governor can hold it to the cap.
        if (capacity.cap && is_online(host_cpu(core))) {
            claim(core);
        }
    }
    return !needed.empty();
}

void LinuxBoard::require_a_worker_core() {
    std::vector<std::string> problems;
    for (CoreIndex core = 0; core < system().cores.size(); ++core) {
        const Cpu cpu = host_cpu(core);
        const std::string problem = is_online(cpu) ? claim(core) : "does not come online";
        if (!problem.empty()) {
            problems.push_back(fmt::format("cpu {} {}", cpu, problem));
        } else {
            claims_[core] = problem;
        }
    }
    if (problems.size() == system().cores.size()) {
        throw std::runtime_error{
            fmt::format("no worker core can be used: {}; see `haofctl doctor`", listed(problems))};
    }
}

// The overhead is measured at the fastest step, from which scaling to a slower one errs on the safe
// side.
void LinuxBoard::measure_overhead(const OverheadMeter& meter) {
    std::set<ClusterIndex> measured;
    for (CoreIndex core = 0; core < system().cores.size(); ++core) {
        const ClusterIndex index = system().cores[core].cluster;
        if (claims_[core] != "" || !measured.insert(index).second) {
            continue;
        }
        const Cluster& cluster = cluster_of(system(), core);
        const Cpu cpu = host_cpu(core);
        const Kilohertz fastest = cluster.steps[mode_.ceiling(index)].frequency;
        const Kilohertz before = current_frequency(cpu).value_or(fastest);
        set_frequency(cpu, fastest);
        try {
            measured_overhead_ = std::max(measured_overhead_, meter(cluster, cpu));
        } catch (const std::runtime_error& error) {
            events_.push_back({Severity::warning, "overhead",
                               fmt::format("a run's overhead cannot be measured on cpu {}: {}", cpu,
                                           error.what()),
                               cpu});
        }
        set_frequency(cpu, before);
    }
    checked_capacity_.reset();
}

void LinuxBoard::choose_planned_overhead(const BoardReading& reading) {
    const Nanos affordable = affordable_overhead(system(), reading);
    planned_overhead_ = affordable;
    const std::string measured = fmt::format("a run's overhead is measured as {} at the top step",
                                             readable(measured_overhead_));
    if (affordable < measured_overhead_) {
        events_.push_back({Severity::warning, "overhead",
                           fmt::format("{}, but the tasks have room for only {}, so jobs that take "
                                       "their whole wcet may miss; see `haofctl doctor`",
                                       measured, readable(affordable))});
    } else if (measured_overhead_ > Nanos::zero()) {
        events_.push_back({Severity::info, "overhead", measured + ", and plans allow for it"});
    }
}

void LinuxBoard::switch_cpu(Cpu cpu, bool online) {
    const std::string_view state = online ? "on" : "off";
    if (is_online(cpu) == online) {
        return;
    }
    if (const int error = settings_.switch_cpu(cpu, online)) {
        events_.push_back(
            {Severity::warning, "hotplug",
             fmt::format("cpu {} cannot be switched {}: {}", cpu, state, error_text(error)), cpu});
    } else {
        events_.push_back(
            {Severity::info, "hotplug", fmt::format("cpu {} is switched {}", cpu, state), cpu});
    }
}

void LinuxBoard::power_off_unused() {
    for (const Cluster& cluster : system().profile.clusters) {
        for (const Cpu cpu : cluster.cpus) {
            if (cpu != 0 && cpu != system().profile.housekeeping_cpu &&
                !core_with_cpu(system(), cpu)) {
                switch_cpu(cpu, false);
            }
        }
    }
}

std::string LinuxBoard::claim(CoreIndex core) {
    const Cpu cpu = host_cpu(core);
    if (!can_pin_to(cpu)) {
        return "is outside this process's cpuset";
    }
    if (const Cpu policy = policy_of(cpu); !governed_.contains(policy)) {
        if (const int error = settings_.take_governor(cpu)) {
            return fmt::format("refuses the userspace governor ({})", error_text(error));
        }
        governed_.insert(policy);
    }
    const Cluster& cluster = cluster_of(system(), core);
    if (const StepIndex ceiling = mode_.ceiling(system().cores[core].cluster);
        present_step(cluster, cpu) > ceiling) {
        set_frequency(cpu, cluster.steps[ceiling].frequency);
    }
    return "";
}

BoardReading ObservedBoard::read(const Counters& /*counters*/) {
    BoardReading reading = reader_.read();
    for (CoreIndex core = 0; core < reading.cores.size(); ++core) {
        const Cluster& cluster = cluster_of(system_, core);
        if (reading.cores[core].usable) {
            // Without cpufreq a core runs flat out.
            reading.cores[core].foreign_step =
                present_step(cluster, system_.cores[core].cpu).value_or(cluster.top_step());
        }
    }
    return reading;
}

}  // namespace haof::board
