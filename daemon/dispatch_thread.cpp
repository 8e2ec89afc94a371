#include "dispatch_thread.hpp"

#include <pthread.h>
#include <sys/timerfd.h>

#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

namespace haof {
namespace {

/// It takes less than this to wake a worker and have it make a run ready. The core's frequency
/// rises that early, too.
constexpr Nanos arming_lead = std::chrono::milliseconds{1};

}  // namespace

/// The loop is a plain poll, because Asio allocates for each wait.
class DispatchThread::Loop {
public:
    Loop(DispatchThread& owner, ProcessExecutor& executor, const Wakeup& wakeup)
        : owner_(owner),
          executor_(executor),
          wakeup_(wakeup),
          timer_(or_throw(::timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), "making a timer")) {}

    void begin(const System& system, const DispatchTable& table,
               std::span<const std::optional<Instant>> first_releases,
               std::optional<Nanos> duration) {
        const Instant start = monotonic_now();
        dispatcher_.emplace(system, table, start, executor_, first_releases);
        dispatcher_->stop_releases(duration ? start + *duration : Instant::max());
        dispatcher_->arm_ahead(arming_lead);
    }

    void run() {
        std::array<pollfd, 3> watched{{{owner_.called_.descriptor().get(), POLLIN},
                                       {timer_.get(), POLLIN},
                                       {executor_.descriptor().get(), POLLIN}}};
        const auto& [calls, timer, workers] = watched;
        do {
            if (timer.revents != 0) {
                set_for_.reset();  // Setting it anew also clears it.
            }
            step();
            if (calls.revents != 0 && !run_call()) {
                return;
            }
            wake_at(dispatcher_->next_wake());
        } while (::poll(watched.data(), watched.size(), -1) >= 0 || errno == EINTR);
        or_throw(-1, "waiting to dispatch");
    }

private:
    void step() {
        do {
            const Instant now = monotonic_now();
            executor_.deliver(*dispatcher_, now);
            dispatcher_->advance(now);
        } while (executor_.has_more());
        if (dispatcher_->finished() && !std::exchange(finished_, true)) {
            wakeup_.notify();
        }
    }

    void wake_at(Instant time) {
        if (std::exchange(set_for_, time) != time) {
            const itimerspec setting{.it_value = timespec_of(time)};
            ::timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &setting, nullptr);
        }
    }

    /// Runs the function that another thread has handed over. Returns false if the thread is to
    /// stop.
    bool run_call() {
        if (!owner_.called_.clear()) {
            return true;
        }
        const auto* const action = owner_.action_.exchange(nullptr);
        if (action == nullptr) {
            return false;
        }
        try {
            (*action)(*dispatcher_);
        } catch (...) {
            owner_.failure_ = std::current_exception();
        }
        step();
        owner_.returned_.notify();
        return true;
    }

    DispatchThread& owner_;
    ProcessExecutor& executor_;
    const Wakeup& wakeup_;
    Descriptor timer_;
    std::optional<Dispatcher> dispatcher_;
    std::optional<Instant> set_for_;
    bool finished_ = false;
};

DispatchThread::DispatchThread(const System& system, const DispatchTable& table,
                               std::vector<std::optional<Instant>> first_releases,
                               std::optional<Nanos> duration, ProcessExecutor& executor,
                               int priority, const Wakeup& wakeup)
    : loop_(std::make_unique<Loop>(*this, executor, wakeup)),
      thread_([this, &system, table, first = std::move(first_releases), duration, priority] {
          set_priority(this_thread, priority);
          loop_->begin(system, table, first, duration);
          // For as long as the thread has this name, it allocates nothing. A test checks that.
          ::pthread_setname_np(::pthread_self(), "haof-dispatch");
          loop_->run();
          ::pthread_setname_np(::pthread_self(), "haofd");
      }) {}

DispatchThread::~DispatchThread() {
    called_.notify();
    thread_.join();
}

void DispatchThread::call(const std::function<void(Dispatcher&)>& action) {
    action_ = &action;
    called_.notify();
    returned_.wait();
    if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
    }
}

}  // namespace haof
