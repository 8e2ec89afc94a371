#include "simulation/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "simulation/averaged_engine.hpp"
#include "simulation/modelled_board.hpp"

namespace haof::inline simulation {
namespace {

using namespace std::chrono_literals;

constexpr double most_exact_jobs = 20e6;
constexpr double most_exact_samples = 1e6;

/// A fast-forward samples often enough to follow a day's weather. A new plan costs as much as
/// thousands of samples, so it asks for one only often enough to follow seasons and wear.
constexpr std::int64_t fast_samples = 200'000;
constexpr Nanos longest_fast_sample = 15min;
constexpr std::int64_t fast_epochs = 40;
constexpr std::int64_t fast_samples_recorded = 50'000;

/// The learned rate changes by about 0.1% for this, which is not worth new odds.
constexpr double ignored_warming_kelvin = 1;

Config at_fidelity(Config config, const Scenario& scenario) {
    ControlOptions& control = config.control;
    Nanos epoch = epoch_length(config);
    if (scenario.fidelity == Fidelity::fast_forward) {
        epoch = std::max(epoch, scenario.duration / fast_epochs);
        control.sample_period = std::max(
            control.sample_period, std::min(scenario.duration / fast_samples, longest_fast_sample));
    }
    control.min_epoch = control.max_epoch = scenario.epoch.value_or(epoch);
    if (scenario.ambient) {
        config.system.ambient = scenario.ambient->at(0s);
    }
    if (scenario.flux) {
        config.system.soft_errors.flux = scenario.flux->at(0s);
    }
    return config;
}

Config as_assumed(Config config, const Scenario& scenario) {
    double& flux = config.system.soft_errors.flux;
    flux = scenario.assumed_flux.value_or(flux);
    return config;
}

class Simulation {
public:
    Simulation(const Config& config, const Scenario& scenario, const Observers& observers)
        : config_(config),
          scenario_(scenario),
          observers_(observers),
          world_(config.system),
          board_(config.system, Instant{}),
          lost_(config.system.cores.size()),
          loop_(
              as_assumed(config, scenario), scenario.control_mode, scenario.persisted,
              [this](const Counters& counters) { return read_board(counters); },
              [this](std::vector<Record> records) { pass_records(std::move(records)); },
              Instant{}) {
        const std::uint64_t seed = config.policy.seed;
        if (scenario.fidelity == Fidelity::exact) {
            engine_ = std::make_unique<ExactEngine>(world_, loop_, end_, seed, observers.slices);
        } else {
            engine_ = std::make_unique<AveragedEngine>(world_, loop_, seed);
            stride_ += scenario.duration / controller_.sample_period() / fast_samples_recorded;
        }
        loop_.start(*engine_, Instant{});
        result_.first_estimate = controller_.estimate();
        result_.epoch = epoch_length(config);
    }

    SimulationResult run() {
        for (Instant now{}; now < end_;) {
            if (scenario_.ambient) {
                board_.set_ambient(scenario_.ambient->at(now.time_since_epoch()));
            }
            now = run_to_next_sample(now);
            if (now < end_) {
                lose_cores(now);
                sample();
            }
        }
        engine_->run_out();
        loop_.finish();
        stride_ = 1;
        loop_.write_records();
        result_.last_estimate = controller_.estimate();
        result_.expected_failures = engine_->expected_failures(end_);
        for (const TaskCounters& task : loop_.counters().tasks) {
            result_.undetected.push_back(task.undetected);
        }
        return std::move(result_);
    }

private:
    // The flux changes on time, and the controller hears of it at its next sample.
    Instant run_to_next_sample(Instant now) {
        const Instant next = next_sample_after(now);
        for (Instant change = next_flux_after(now); change <= next;
             change = next_flux_after(change)) {
            engine_->run_until(change);
            world_.soft_errors.flux = scenario_.flux->at(change.time_since_epoch());
            engine_->rate_changed();
        }
        engine_->run_until(next);
        return next;
    }

    [[nodiscard]] Instant next_flux_after(Instant now) const {
        return scenario_.flux ? Instant{scenario_.flux->next_after(now.time_since_epoch())}
                              : Instant::max();
    }

    // As on a board, the loss of a core brings a sample forward.
    [[nodiscard]] Instant next_sample_after(Instant now) const {
        const Nanos period = controller_.sample_period();
        Instant next = std::min(Instant{(now.time_since_epoch() / period + 1) * period}, end_);
        for (const CoreLoss& loss : scenario_.losses) {
            next = lost_[loss.core] ? next : std::min(next, Instant{loss.after});
        }
        // A fast-forward's samples are too far apart to stand for the daemon's delay.
        return scenario_.fidelity == Fidelity::fast_forward ? std::min(next, next_flux_after(now))
                                                            : next;
    }

    void lose_cores(Instant now) {
        for (const CoreLoss& loss : scenario_.losses) {
            if (!lost_[loss.core] && Instant{loss.after} <= now) {
                lost_[loss.core] = true;
                engine_->lose(loss.core);
                const Cpu cpu = config_.system.cores[loss.core].cpu;
                controller_.note(now, {Severity::error, "core_offline",
                                       fmt::format("cpu {} is lost, as scripted", cpu), cpu});
            }
        }
    }

    void sample() {
        loop_.sample();
        if (!result_.worn_out_after &&
            std::ranges::any_of(controller_.system().cores,
                                [](const Core& core) { return core.damage >= 1; })) {
            result_.worn_out_after = loop_.counters().at.time_since_epoch();
        }
    }

    BoardReading read_board(const Counters& counters) {
        BoardReading reading = board_.read(counters);
        if (!engine_) {
            return reading;  // The first reading comes before anything has run.
        }
        Kelvin hottest;
        for (CoreIndex core = 0; core < lost_.size(); ++core) {
            reading.cores[core].usable = !lost_[core];
            hottest = std::max(hottest, reading.cores[core].temperature.value());
        }
        result_.hottest = std::max(result_.hottest, hottest);
        follow_temperature(hottest);
        if (scenario_.flux && !scenario_.assumed_flux) {
            reading.flux = {world_.soft_errors.flux};
        }
        return reading;
    }

    void follow_temperature(Kelvin chip) {
        SoftErrors& errors = world_.soft_errors;
        if (errors.learned &&
            std::abs(chip.value - errors.temperature.value) > ignored_warming_kelvin) {
            errors.temperature = chip;
            engine_->rate_changed();
        }
    }

    void pass_records(std::vector<Record> records) {
        for (const Record& record : records) {
            if (const auto* progress = std::get_if<JobTotals>(&record.what)) {
                result_.progress = *progress;
            } else if (const auto* wear = std::get_if<Wear>(&record.what)) {
                result_.wear = *wear;
            }
            result_.plans += std::holds_alternative<PlanRecord>(record.what) ? 1 : 0;
        }
        if (samples_++ % stride_ != 0) {
            std::erase_if(records, [](const Record& record) {
                return std::holds_alternative<Sample>(record.what);
            });
        }
        if (observers_.records && !records.empty()) {
            observers_.records(std::move(records));
        }
    }

    const Config& config_;
    const Scenario& scenario_;
    const Observers& observers_;
    Instant end_{scenario_.duration};
    System world_;  ///< with the true soft errors, which the controller may not know
    ModelledBoard board_;
    std::unique_ptr<Engine> engine_;
    std::vector<bool> lost_;  ///< by CoreIndex
    ControlLoop loop_;
    Controller& controller_ = loop_.controller();
    std::int64_t samples_ = 0;
    std::int64_t stride_ = 1;  ///< one sample in this many is recorded
    SimulationResult result_;
};

}  // namespace

double jobs_within(const System& system, Seconds duration) {
    double jobs = 0;
    for (const Task& task : system.tasks) {
        jobs += std::ceil(duration / task.period);
    }
    return jobs;
}

Fidelity default_fidelity(const Config& config, Seconds duration) {
    const bool quick = jobs_within(config.system, duration) <= most_exact_jobs &&
                       duration / config.control.sample_period <= most_exact_samples;
    return quick ? Fidelity::exact : Fidelity::fast_forward;
}

SimulationResult simulate(Config config, const Scenario& scenario, const Observers& observers) {
    config = at_fidelity(std::move(config), scenario);
    return Simulation{config, scenario, observers}.run();
}

}  // namespace haof::simulation
