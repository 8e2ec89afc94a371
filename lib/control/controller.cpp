#include "control/controller.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/vectors.hpp"

namespace haof::inline control {
namespace {

/// How far a temperature must fall under max_celsius before the core counts as cooled.
constexpr double cooled_margin_kelvin = 2;

Nanos even_share(Nanos whole, Nanos longest) {
    return whole / ((whole + longest - Nanos{1}) / longest);
}

std::vector<bool> usable_cores(const BoardReading& reading) {
    return mapped<bool>(reading.cores, &CoreReading::usable);
}

}  // namespace

Nanos epoch_length(const Config& config) {
    const ControlOptions& control = config.control;
    const Nanos hyper =
        hyper_period(config.system.tasks, control.max_epoch).value_or(control.max_epoch);
    return std::max(hyper, control.min_epoch);
}

Controller::Controller(const Config& config, ControllerMode control_mode,
                       const PersistedState& persisted, const BoardReading& first, Instant now)
    : mode_(control_mode),
      epoch_(epoch_length(config)),
      sample_period_(even_share(epoch_, config.control.sample_period)),
      next_epoch_(now + epoch_),
      monitor_(config.system, persisted, first, now),
      quarantine_(config.system, persisted, now, config.policy.seed),
      hot_spots_(config.system.cores.size()),
      flux_monitor_(config, Counters::empty(config.system, now)),
      usable_(usable_cores(first)) {
    update_flux(first, Counters::empty(config.system, now));
    for (const Event& event : first.events) {
        note(now, event);
    }
    for (const Event& reminder : quarantine_.reminders()) {
        note(now, reminder);
    }
    if (control_mode != ControllerMode::observe) {
        planner_.emplace(config.policy);
        submit(planner_->start(system(), cores_in_service()));
        end_epoch(now);
    }
    record_totals(Counters::empty(system(), now));
}

Nanos Controller::sample_period() const {
    const std::optional<Crossover>& test = quarantine_.test();
    return test ? even_share(sample_period_, test->round_length()) : sample_period_;
}

void Controller::sample(const BoardReading& reading, const Counters& counters) {
    const Instant now = counters.at;
    ingest(reading, counters);
    if (planner_) {
        review_quarantine(now);
        for (Event& event : hot_spots_.review(system(), reading)) {
            note(now, std::move(event));
        }
        keep_plan_valid();
    }
    for (Event& held : limiter_.release_held(now)) {
        records_.push_back({now, std::move(held)});
    }
    if (mode_ == ControllerMode::schedule && unadopted_.empty() &&
        planner_->rate_has_jumped(system())) {
        next_epoch_ = now;
    }
    // Samples come a little early or late, and the nearest one ends the epoch.
    if (now + sample_period() / 2 >= next_epoch_) {
        next_epoch_ = std::max(next_epoch_ + epoch_, now + epoch_ - sample_period() / 2);
        end_epoch(now);
        record_totals(counters);
        if (mode_ == ControllerMode::schedule && unadopted_.empty()) {
            submit(planner_->improve(system()));
        }
    }
    // A crossover test changes the plan too often for that search.
    if (planner_ && unadopted_.empty() && !quarantine_.test()) {
        planner_->prepare_for_losses(system());
    }
}

void Controller::finish(const BoardReading& reading, const Counters& counters) {
    ingest(reading, counters);
    for (Event& held : limiter_.release_held(Instant::max())) {
        records_.push_back({counters.at, std::move(held)});
    }
    // The planner already scores the plan that never came into force.
    if (unadopted_.empty()) {
        end_epoch(counters.at);
    }
    record_totals(counters);
}

void Controller::record_totals(const Counters& counters) {
    if (planner_) {
        JobTotals progress;
        for (TaskIndex i = 0; i < counters.tasks.size(); ++i) {
            progress.tasks.push_back(
                {system().tasks[i].name, counters.tasks[i].jobs, counters.tasks[i].times});
        }
        progress.tasks.insert(progress.tasks.end(), removed_.begin(), removed_.end());
        records_.push_back({counters.at, std::move(progress)});
    }
    record_wear(counters.at);
}

void Controller::reconfigure(const Config& config, const Counters& counters) {
    const System before = system();
    epoch_ = epoch_length(config);
    sample_period_ = even_share(epoch_, config.control.sample_period);
    next_epoch_ = counters.at + epoch_;
    monitor_.reconfigure(config.system, counters);
    flux_monitor_.reconfigure(config, counters);
    monitor_.set_soft_errors(flux_monitor_.soft_errors());
    if (std::optional<Event> ended = quarantine_.end_test("the configuration was reloaded")) {
        note(counters.at, std::move(*ended));
    }
    if (planner_) {
        Planner successor{config.policy};
        submit(successor.replan_after_reload(*planner_, before, system(), cores_to_plan_on()));
        planner_.emplace(std::move(successor));
        end_epoch(counters.at);
    }
    record_totals(counters);
}

void Controller::job_faulted(Instant now, const Job& job, JobRecord record) {
    note(now, job_event(record, job));
    quarantine_.job_faulted(now, job);
    if (jobs_.worth_keeping(now, record)) {
        records_.push_back({now, std::move(record)});
    }
}

// A plan that was overtaken never ran, but its decisions led to the one that did.
void Controller::table_adopted(Instant now, std::uint64_t serial) {
    while (!unadopted_.empty() && unadopted_.front().update.serial <= serial) {
        PendingPlan& pending = unadopted_.front();
        for (Event& decision : pending.decisions) {
            records_.push_back({now, std::move(decision)});
        }
        if (pending.update.serial == serial) {
            records_.push_back({now, std::move(pending.record)});
        }
        unadopted_.pop_front();
    }
}

void Controller::note(Instant now, Event event) {
    if (std::optional<Event> admitted = limiter_.admit(now, std::move(event))) {
        records_.push_back({now, std::move(*admitted)});
    }
}

void Controller::take_out(Instant now, Cpu cpu, const std::string& reason) {
    const CoreIndex core = worker_core(cpu);
    if (cores_in_service() == std::vector{core}) {
        throw InputError{fmt::format("cpu {} is the last core in service", cpu)};
    }
    records_.push_back({now, quarantine_.take_out(core, reason)});
    on_cores_changed(now);
}

void Controller::put_back(Instant now, Cpu cpu) {
    const CoreIndex core = worker_core(cpu);
    if (!quarantine_.reason(core).empty()) {
        records_.push_back({now, quarantine_.put_back(core, "the operator put it back")});
        on_cores_changed(now);
    } else if (quarantine_.test() && quarantine_.test()->core() == core) {
        note(now, quarantine_.end_test("the operator put it back").value());
        on_cores_changed(now);
    }
}

void Controller::set_flux(Instant now, std::optional<double> flux) {
    records_.push_back({now, flux_monitor_.override_flux(flux)});
    take_soft_errors();
}

void Controller::ingest(const BoardReading& reading, const Counters& counters) {
    for (const Event& event : reading.events) {
        note(counters.at, event);
    }
    records_.push_back({counters.at, monitor_.sample(reading, counters)});
    usable_ = usable_cores(reading);
    check_temperature(counters.at, reading);
    update_flux(reading, counters);
}

void Controller::update_flux(const BoardReading& reading, const Counters& counters) {
    for (Event& event : flux_monitor_.ingest(reading, counters)) {
        note(counters.at, std::move(event));
    }
    take_soft_errors();
}

void Controller::take_soft_errors() {
    const bool new_flux = system().soft_errors.flux != flux_monitor_.soft_errors().flux;
    monitor_.set_soft_errors(flux_monitor_.soft_errors());
    if (new_flux) {
        flux_monitor_.predict_faults(system());
    }
}

void Controller::check_temperature(Instant now, const BoardReading& reading) {
    const auto hottest = std::ranges::max_element(reading.cores, {}, &CoreReading::temperature);
    if (!hottest->temperature) {
        return;
    }
    const Kelvin measured = *hottest->temperature;
    const Kelvin limit = system().max_temperature;
    const Cpu cpu = system().cores[hottest - reading.cores.begin()].cpu;
    if (!too_hot_ && measured > limit) {
        too_hot_ = true;
        next_epoch_ = now;
        note(now, {Severity::warning, "too_hot",
                   fmt::format("cpu {} is at {}, over max_celsius = {:g}{}", cpu,
                               readable(measured), limit.celsius(),
                               planner_ ? "; the plan will be as cool as the deadlines allow" : ""),
                   cpu});
    } else if (too_hot_ && measured.value < limit.value - cooled_margin_kelvin) {
        too_hot_ = false;
        note(now, {Severity::info, "cooled",
                   fmt::format("the hottest core is down to {}", readable(measured))});
    }
}

void Controller::review_quarantine(Instant now) {
    for (Event& event : quarantine_.review(now, system(), cores_in_service(), unadopted_.empty())) {
        if (event.kind == "suspect" || event.kind == "cleared") {
            note(now, std::move(event));
        } else {
            // The next start counts these, so the limiter must not merge them.
            records_.push_back({now, std::move(event)});
            record_wear(now);
        }
    }
}

void Controller::keep_plan_valid() {
    const std::optional<Crossover>& test = quarantine_.test();
    submit(planner_->keep_valid(system(), cores_to_plan_on(),
                                test ? std::optional{test->core()} : std::nullopt));
}

void Controller::end_epoch(Instant now) {
    estimate_ = planner_ ? planner_->estimate(system()) : monitor_.measured_estimate();
    records_.push_back({now, Epoch{estimate_}});
    flux_monitor_.predict_faults(system());
    if (std::optional<Event> warning = flux_monitor_.check_range(system())) {
        note(now, std::move(*warning));
    }
}

void Controller::record_wear(Instant now) {
    Wear wear = monitor_.wear();
    for (CoreIndex core = 0; core < wear.cores.size(); ++core) {
        wear.cores[core].quarantine_reason = quarantine_.reason(core);
    }
    records_.push_back({now, std::move(wear)});
}

void Controller::on_cores_changed(Instant now) {
    record_wear(now);
    if (planner_) {
        keep_plan_valid();
        end_epoch(now);
    }
}

void Controller::submit(std::optional<PendingPlan> pending) {
    if (pending) {
        const Urgency earlier = update_ ? update_->urgency : Urgency::when_safe;
        update_ = pending->update;
        update_->urgency = std::max(update_->urgency, earlier);
        flux_monitor_.follow(system(), update_->active.widen(update_->plan, system()));
        unadopted_.push_back(std::move(*pending));
    }
}

// With nothing else left, a suspect core is better than none.
std::vector<CoreIndex> Controller::cores_in_service() const {
    std::vector<CoreIndex> cores;
    cores.reserve(usable_.size());
    for (CoreIndex core = 0; core < usable_.size(); ++core) {
        if (usable_[core]) {
            cores.push_back(core);
        }
    }
    const auto suspect = [&](CoreIndex core) { return !quarantine_.reason(core).empty(); };
    if (!std::ranges::all_of(cores, suspect)) {
        std::erase_if(cores, suspect);
    }
    return cores;
}

std::vector<CoreIndex> Controller::cores_to_plan_on() const {
    std::vector<CoreIndex> cores = cores_in_service();
    if (const std::optional<Crossover>& test = quarantine_.test(); test && test->core_is_idle()) {
        std::erase(cores, test->core());
    }
    return hot_spots_.avoided(system(), cores);
}

CoreIndex Controller::worker_core(Cpu cpu) const {
    if (const std::optional<CoreIndex> core = core_with_cpu(system(), cpu)) {
        return *core;
    }
    const auto workers = mapped<std::string>(
        system().cores, [](const Core& core) { return std::to_string(core.cpu); });
    throw InputError{
        fmt::format("cpu {} is not a worker core; choose {}", cpu, listed(workers, "or"))};
}

}  // namespace haof::control
