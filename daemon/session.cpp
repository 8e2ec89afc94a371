#include "session.hpp"

#include <fmt/core.h>

#include "base/format.hpp"
#include "board_setup.hpp"
#include "config/config_diff.hpp"
#include "endpoints.hpp"
#include "files/flux_file.hpp"
#include "notify.hpp"
#include "posix/clock.hpp"
#include "process_runtime.hpp"
#include "record_sink.hpp"
#include "request_handler.hpp"
#include "startup_checks.hpp"

namespace haof {
namespace {

using namespace std::chrono_literals;

/// How long the jobs in flight get to finish after a signal.
constexpr Nanos closing_patience = 10s;
/// No trouble makes the daemon read the board, or turn to the dispatcher, more often.
constexpr Nanos shortest_interval = 100ms;
constexpr Nanos recent_jobs_interval = 15min;
constexpr Nanos smallest_clock_jump = 2s;

std::string status_line(const MttfEstimate& estimate, const Counters& counters) {
    std::uint64_t released = 0;
    std::uint64_t lost = 0;
    for (const TaskCounters& task : counters.tasks) {
        released += task.jobs.released;
        lost += task.jobs.failed + task.jobs.missed;
    }
    const std::string jobs = counters.tasks.empty()
                                 ? "observing"
                                 : fmt::format("{} jobs, {} failed or missed", released, lost);
    return fmt::format("STATUS={}; {} cores in service; modelled MTTF {}", jobs,
                       estimate.cores.size(), readable(estimate.mttf));
}

/// The control thread's event loop.
class Service {
public:
    Service(const Options& options, const Config& config, const SignalQueue& signals,
            const std::vector<Cpu>& own_cpus)
        : options_(options),
          config_(config),
          sink_(options, config),
          endpoints_(
              context_, options.state_dir, options.socket,
              [this](const Request& request) { return handler_.answer(request); },
              [this] { return handler_.metrics(); }),
          host_(set_up_board(options, config, own_cpus)),
          flux_file_(config.radiation),
          counters_(Counters::empty(config.system, monotonic_now())),
          controller_(config, options.observe ? ControllerMode::observe : ControllerMode::schedule,
                      sink_.persisted(), read_board(), counters_.at),
          handler_(options, controller_, sink_,
                   {[this] { record_totals(); }, [this] { follow_orders(); },
                    [this] { return reload(); }}),
          signal_watch_(context_, signals.descriptor(),
                        [this, &signals] { on_signal(signals.take()); }),
          alarm_watch_(context_, wakeup_.descriptor(), [this] { on_alarm(); }) {}

    std::optional<Config> run() {
        start();
        context_.run();
        if (workshop_) {
            workshop_->finish();
        }
        if (successor_) {
            notify_manager("RELOADING=1");
        }
        catch_up();
        controller_.finish(read_board(), counters_);
        controller_.record_recent_jobs(counters_.at);
        if (options_.injection.share > 0) {
            note(workshop_->injection_summary());
        }
        note({Severity::info, "stop", successor_ ? "stopped for a reload" : "stopped"});
        write_records();
        return std::move(successor_);
    }

private:
    void start() {
        note({Severity::info, "start",
              options_.observe
                  ? "observing"
                  : fmt::format("running {} under {}", counted(config_.system.tasks.size(), "task"),
                                config_.policy.name)});
        for (const Event& notice : host_.notices) {
            note(notice);
        }
        if (const auto [share, seed] = options_.injection; share > 0) {
            note({Severity::warning, "inject",
                  fmt::format("as a test, {:g}% of the jobs get a flipped bit (seed {})",
                              100 * share, seed)});
        }
        if (!options_.observe) {
            workshop_.emplace(options_, config_, *host_.board, controller_, host_.real_time,
                              wakeup_);
        } else if (options_.duration) {
            at(end_timer_, monotonic_now() + *options_.duration, &Service::end_now);
        }
        keep_reception_open();
        write_records();
        sink_.flush();
        notify_manager("READY=1\n" + status_line(controller_.estimate(), counters_));
        last_sample_ = listed_jobs_ = counters_.at;
        at(sample_timer_, counters_.at + controller_.sample_period(), &Service::on_sample_timer);
        if (watchdog_timeout()) {
            feed_watchdog();
        }
    }

    void at(asio::steady_timer& timer, Instant time, void (Service::*action)()) {
        timer.expires_at(time);
        timer.async_wait([this, action](const boost::system::error_code& cancelled) {
            if (!cancelled) {
                (this->*action)();
            }
        });
    }

    void on_sample_timer() {
        sample();
        const Nanos period = controller_.sample_period();
        at(sample_timer_, std::max(sample_timer_.expiry() + period, monotonic_now() + period / 2),
           &Service::on_sample_timer);
    }

    void sample() {
        catch_up();
        last_sample_ = counters_.at;
        watch_wall_clock();
        controller_.sample(read_board(), counters_);
        follow_orders();
        keep_reception_open();
        if (counters_.at - listed_jobs_ >= recent_jobs_interval) {
            controller_.record_recent_jobs(listed_jobs_ = counters_.at);
        }
        write_records();
    }

    void on_alarm() {
        wakeup_.clear();
        at(alarm_timer_, last_alarm_ + shortest_interval, &Service::heed_alarm);
    }

    void heed_alarm() {
        record_totals();
        last_alarm_ = counters_.at;
        write_records();
        if (workshop_->finished()) {
            context_.stop();
        } else if (workshop_->take_concern()) {
            at(early_timer_, last_sample_ + shortest_interval, &Service::sample);
        }
    }

    // Getting here shows that this loop turns, and catching up that the dispatch thread does.
    void feed_watchdog() {
        catch_up();
        notify_manager("WATCHDOG=1\n" + status_line(controller_.estimate(), counters_));
        at(watchdog_timer_, monotonic_now() + *watchdog_timeout() / 4, &Service::feed_watchdog);
    }

    void on_signal(std::optional<int> signal) {
        if (signal == SIGHUP) {
            try {
                reload();
            } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): it is logged
            }
        } else if (signal) {
            notify_manager("STOPPING=1");
            successor_.reset();
            std::exchange(stopping_, true) ? end_now() : wind_down();
        }
    }

    std::string reload() {
        try {
            if (stopping_) {
                throw std::runtime_error{"the daemon is stopping"};
            }
            Config next = load_runnable(options_);
            check_machine(options_, next);
            const bool same_board = !successor_ && board_changes(config_, next).empty();
            std::string changes =
                same_board ? change_to(std::move(next)) : restart_with(std::move(next));
            sink_.write(
                {{monotonic_now(), Event{Severity::info, "reload", "reloaded: " + changes}}});
            return changes;
        } catch (const std::runtime_error& error) {
            sink_.write({{monotonic_now(), Event{Severity::error, "reload_refused",
                                                 fmt::format("the running configuration stays: {}",
                                                             error.what())}}});
            throw;
        }
    }

    std::string change_to(Config next) {
        // Old and new tasks are both there for a moment.
        raise_descriptor_limit(config_.system.tasks.size() + next.system.tasks.size());
        if (host_.board->prepare_for(next)) {
            sample();
        }
        catch_up();
        if (workshop_) {
            counters_ = workshop_->change_to(next);
        }
        std::string changes = describe_task_changes(config_, next);
        config_ = std::move(next);
        flux_file_.reconfigure(config_.radiation);
        controller_.reconfigure(config_, counters_);
        follow_orders();
        keep_reception_open();
        write_records();
        sink_.write(
            {{counters_.at, SessionSettings{options_.observe ? "observe" : config_.policy.name,
                                            config_.repair_time, config_.history.max_bytes}}});
        at(sample_timer_, last_sample_ + controller_.sample_period(), &Service::on_sample_timer);
        return changes;
    }

    std::string restart_with(Config next) {
        const std::vector<std::string> keys = board_changes(config_, next);
        successor_ = std::move(next);
        // A job that is within its budget is never killed for a reload, however long it takes.
        workshop_ ? workshop_->drain() : end_now();
        return fmt::format("all tasks finish their jobs and start afresh, as [board] has changed{}",
                           keys.empty() ? "" : ": " + listed(keys));
    }

    void wind_down() {
        if (!workshop_) {
            end_now();
            return;
        }
        workshop_->stop_releases();
        at(end_timer_, monotonic_now() + closing_patience, &Service::end_now);
    }

    void end_now() {
        if (workshop_) {
            workshop_->abandon();
        }
        context_.stop();
    }

    void follow_orders() {
        if (workshop_) {
            workshop_->follow_orders();
        }
    }

    void record_totals() {
        catch_up();
        controller_.record_totals(counters_);
    }

    void keep_reception_open() {
        for (const Event& event : endpoints_.keep_open(config_.metrics)) {
            note(event);
        }
    }

    BoardReading read_board() {
        BoardReading reading = host_.board->read(counters_);
        reading.flux = flux_file_.read(counters_.at);
        return reading;
    }

    void catch_up() {
        counters_ =
            workshop_ ? workshop_->catch_up() : Counters::empty(config_.system, monotonic_now());
    }

    void watch_wall_clock() {
        const Nanos offset = wall_clock_offset();
        const Nanos jump = offset - std::exchange(wall_offset_, offset);
        if (abs(jump) >= smallest_clock_jump) {
            note({Severity::info, "clock_jump",
                  fmt::format(
                      "the wall clock jumped {} by {}; the schedule and the wear do not follow it",
                      jump > 0s ? "forward" : "back", readable(abs(jump)))});
            if (workshop_) {
                workshop_->wall_clock_jumped();
            }
        }
    }

    void note(const Event& event) { controller_.note(monotonic_now(), event); }
    void write_records() { sink_.write(controller_.take_records()); }

    const Options& options_;
    Config config_;
    asio::io_context context_{1};
    // What can refuse the start comes before host_, which changes the machine.
    RecordSink sink_;
    Endpoints endpoints_;
    BoardSetup host_;
    FluxFile flux_file_;
    Counters counters_;
    Controller controller_;
    RequestHandler handler_;
    Wakeup wakeup_;
    std::optional<Workshop> workshop_;
    ReadWatch signal_watch_;
    ReadWatch alarm_watch_;
    asio::steady_timer sample_timer_{context_};
    asio::steady_timer early_timer_{context_};
    asio::steady_timer alarm_timer_{context_};
    asio::steady_timer watchdog_timer_{context_};
    asio::steady_timer end_timer_{context_};
    Instant last_sample_;
    Instant last_alarm_;
    Instant listed_jobs_;
    Nanos wall_offset_ = wall_clock_offset();
    bool stopping_ = false;
    std::optional<Config> successor_;
};

}  // namespace

std::optional<Config> serve(const Options& options, const Config& config,
                            const SignalQueue& signals, const std::vector<Cpu>& own_cpus) {
    return Service{options, config, signals, own_cpus}.run();
}

}  // namespace haof
