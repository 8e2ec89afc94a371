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

/// The jobs in flight get this long to finish after a signal.
constexpr Nanos stop_timeout = 10s;
/// However much goes wrong, the daemon reads the board and polls the dispatcher no more often.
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

/// Stands in for the tasks under --observe, which runs none.
class IdleRuntime final : public TaskRuntime {
public:
    explicit IdleRuntime(const System& system) : system_(system) {}

    DispatchStatus poll(std::span<const TaskId> /*leaving*/) override {
        return {DispatchCounters::empty(system_, monotonic_now())};
    }
    void propose(const DispatchTable& /*table*/, Urgency /*urgency*/) override {}
    void grow(const Config& /*by_id*/, std::vector<AddedTask> /*added*/) override {}

private:
    const System& system_;
};

class Session {
public:
    Session(const Options& options, const Config& config, const SignalQueue& signals,
            const std::vector<Cpu>& own_cpus)
        : options_(options),
          config_(config),
          sink_(options, config),
          endpoints_(
              context_, options.state_dir, options.socket,
              [this](const Request& request) { return handler_.answer(request); },
              [this] { return handler_.metrics(); }),
          setup_(set_up_board(options, config, own_cpus)),
          flux_file_(config.radiation),
          loop_(
              config, options.observe ? ControllerMode::observe : ControllerMode::schedule,
              sink_.persisted(), [this](const Counters& counters) { return read_board(counters); },
              [this](std::vector<Record> records) { sink_.write(std::move(records)); },
              monotonic_now()),
          handler_(options, loop_, sink_, [this] { return reload(); }),
          signal_watch_(context_, signals.descriptor(),
                        [this, &signals] { on_signal(signals.take()); }),
          wakeup_watch_(context_, wakeup_.descriptor(), [this] { on_wakeup(); }) {}

    std::optional<Config> run() {
        start();
        context_.run();
        if (runtime_) {
            runtime_->finish();
        }
        if (next_config_) {
            notify_manager("RELOADING=1");
        }
        loop_.finish();
        controller_.record_recent_jobs(polled_at());
        if (options_.injection.share > 0) {
            note(runtime_->injection_summary());
        }
        note({Severity::info, "stop", next_config_ ? "stopped for a reload" : "stopped"});
        loop_.write_records();
        return std::move(next_config_);
    }

private:
    void start() {
        note({Severity::info, "start",
              options_.observe
                  ? "observing"
                  : fmt::format("running {} under {}", counted(config_.system.tasks.size(), "task"),
                                config_.policy.name)});
        for (const Event& notice : setup_.notices) {
            note(notice);
        }
        if (const auto [share, seed] = options_.injection; share > 0) {
            note({Severity::warning, "inject",
                  fmt::format("as a test, {:g}% of the jobs get a flipped bit (seed {})",
                              100 * share, seed)});
        }
        if (!options_.observe) {
            runtime_.emplace(options_, loop_, *setup_.board, setup_.real_time, wakeup_);
        } else if (options_.duration) {
            at(end_timer_, monotonic_now() + *options_.duration, &Session::end_now);
        }
        loop_.start(runtime_ ? static_cast<TaskRuntime&>(*runtime_) : idle_runtime_,
                    monotonic_now());
        keep_endpoints_open();
        sink_.flush();
        notify_manager("READY=1\n" + status_line(controller_.estimate(), loop_.counters()));
        last_sample_ = listed_jobs_ = polled_at();
        schedule_sample();
        if (watchdog_timeout()) {
            feed_watchdog();
        }
    }

    void schedule_sample() {
        at(sample_timer_, last_sample_ + controller_.sample_period(), &Session::on_sample_timer);
    }

    void at(asio::steady_timer& timer, Instant time, void (Session::*action)()) {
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
           &Session::on_sample_timer);
    }

    void sample() {
        watch_wall_clock();
        loop_.sample();
        last_sample_ = polled_at();
        if (runtime_) {
            runtime_->replace_dead_workers();
        }
        if (last_sample_ - listed_jobs_ >= recent_jobs_interval) {
            controller_.record_recent_jobs(listed_jobs_ = last_sample_);
        }
        keep_endpoints_open();
    }

    void on_wakeup() {
        wakeup_.clear();
        at(wakeup_timer_, last_wakeup_ + shortest_interval, &Session::handle_wakeup);
    }

    void handle_wakeup() {
        loop_.record_totals();
        last_wakeup_ = polled_at();
        if (runtime_->finished()) {
            context_.stop();
        } else if (runtime_->needs_early_sample()) {
            at(early_timer_, last_sample_ + shortest_interval, &Session::sample);
        }
    }

    // This timer fires only while the control thread is alive, and the poll returns only while the
    // dispatch thread is alive.
    void feed_watchdog() {
        loop_.poll();
        notify_manager("WATCHDOG=1\n" + status_line(controller_.estimate(), loop_.counters()));
        at(watchdog_timer_, monotonic_now() + *watchdog_timeout() / 4, &Session::feed_watchdog);
    }

    void on_signal(std::optional<int> signal) {
        if (signal == SIGHUP) {
            try {
                reload();
            } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): it is logged
            }
        } else if (signal) {
            notify_manager("STOPPING=1");
            next_config_.reset();
            std::exchange(stopping_, true) ? end_now() : stop_gracefully();
        }
    }

    std::string reload() {
        try {
            if (stopping_) {
                throw std::runtime_error{"the daemon is stopping"};
            }
            Config next = load_runnable(options_);
            check_machine(options_, next);
            const bool same_board = !next_config_ && board_changes(config_, next).empty();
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
        if (setup_.board->prepare_for(next)) {
            sample();
        }
        loop_.reconfigure(next);
        std::string changes = describe_task_changes(config_, next);
        config_ = std::move(next);
        flux_file_.reconfigure(config_.radiation);
        keep_endpoints_open();
        sink_.write(
            {{polled_at(), SessionSettings{options_.observe ? "observe" : config_.policy.name,
                                           config_.repair_time, config_.history.max_bytes}}});
        schedule_sample();
        return changes;
    }

    std::string restart_with(Config next) {
        const std::vector<std::string> keys = board_changes(config_, next);
        next_config_ = std::move(next);
        // A job that is within its budget is never killed for a reload, however long it takes.
        runtime_ ? runtime_->drain() : end_now();
        return fmt::format("all tasks finish their jobs and start afresh, as [board] has changed{}",
                           keys.empty() ? "" : ": " + listed(keys));
    }

    void stop_gracefully() {
        if (!runtime_) {
            end_now();
            return;
        }
        runtime_->stop_releases();
        at(end_timer_, monotonic_now() + stop_timeout, &Session::end_now);
    }

    void end_now() {
        if (runtime_) {
            runtime_->abandon();
        }
        context_.stop();
    }

    void keep_endpoints_open() {
        for (const Event& event : endpoints_.keep_open(config_.metrics)) {
            note(event);
        }
        loop_.write_records();
    }

    BoardReading read_board(const Counters& counters) {
        BoardReading reading = setup_.board->read(counters);
        reading.flux = flux_file_.read(counters.at);
        return reading;
    }

    void watch_wall_clock() {
        const Nanos offset = wall_clock_offset();
        const Nanos jump = offset - std::exchange(wall_offset_, offset);
        if (abs(jump) >= smallest_clock_jump) {
            note({Severity::info, "clock_jump",
                  fmt::format(
                      "the wall clock jumped {} by {}; the schedule and the wear do not follow it",
                      jump > 0s ? "forward" : "back", readable(abs(jump)))});
            if (runtime_) {
                runtime_->wall_clock_jumped();
            }
        }
    }

    void note(const Event& event) { controller_.note(monotonic_now(), event); }
    [[nodiscard]] Instant polled_at() const { return loop_.counters().at; }

    const Options& options_;
    Config config_;
    asio::io_context context_{1};
    // What can refuse the start comes before setup_, which changes the machine.
    RecordSink sink_;
    Endpoints endpoints_;
    BoardSetup setup_;
    FluxFile flux_file_;
    ControlLoop loop_;
    Controller& controller_ = loop_.controller();
    RequestHandler handler_;
    Wakeup wakeup_;
    IdleRuntime idle_runtime_{config_.system};
    std::optional<ProcessRuntime> runtime_;
    ReadWatch signal_watch_;
    ReadWatch wakeup_watch_;
    asio::steady_timer sample_timer_{context_};
    asio::steady_timer early_timer_{context_};
    asio::steady_timer wakeup_timer_{context_};
    asio::steady_timer watchdog_timer_{context_};
    asio::steady_timer end_timer_{context_};
    Instant last_sample_;
    Instant last_wakeup_;
    Instant listed_jobs_;
    Nanos wall_offset_ = wall_clock_offset();
    bool stopping_ = false;
    std::optional<Config> next_config_;
};

}  // namespace

std::optional<Config> run_session(const Options& options, const Config& config,
                                  const SignalQueue& signals, const std::vector<Cpu>& own_cpus) {
    return Session{options, config, signals, own_cpus}.run();
}

}  // namespace haof
