#include "dispatch_thread.hpp"

#include <pthread.h>

#include "asio.hpp"
#include "posix/clock.hpp"
#include "posix/scheduling.hpp"

namespace haof {

class DispatchThread::Loop {
public:
    Loop(DispatchThread& owner, ProcessExecutor& executor, const Wakeup& alarm)
        : owner_(owner),
          executor_(executor),
          alarm_(alarm),
          workers_(context_, executor.descriptor(), [this] { step(); }),
          errands_(context_, owner.errand_given_.descriptor(), [this] { run_errand(); }) {}

    void run(const System& system, const Timetable& timetable, std::optional<Nanos> duration) {
        const Instant start = monotonic_now();
        dispatcher_.emplace(system, timetable, start, executor_);
        dispatcher_->stop_releases(duration ? start + *duration : Instant::max());
        step();
        context_.run();
    }

private:
    void step() {
        do {
            const Instant now = monotonic_now();
            executor_.deliver(*dispatcher_, now);
            dispatcher_->advance(now);
        } while (executor_.has_more());
        wake_at(dispatcher_->next_wake());
        if (dispatcher_->finished() && !std::exchange(finished_, true)) {
            alarm_.ring();
        }
    }

    void wake_at(Instant time) {
        if (std::exchange(armed_for_, time) == time) {
            return;
        }
        timer_.expires_at(time);
        timer_.async_wait([this](const boost::system::error_code& cancelled) {
            if (!cancelled) {
                armed_for_.reset();
                step();
            }
        });
    }

    void run_errand() {
        if (!owner_.errand_given_.clear()) {
            return;
        }
        const auto* const errand = owner_.errand_.exchange(nullptr);
        if (errand == nullptr) {
            context_.stop();
            return;
        }
        step();
        try {
            (*errand)(*dispatcher_);
        } catch (...) {
            owner_.failure_ = std::current_exception();
        }
        step();
        owner_.errand_done_.ring();
    }

    DispatchThread& owner_;
    ProcessExecutor& executor_;
    const Wakeup& alarm_;
    asio::io_context context_{1};
    asio::steady_timer timer_{context_};
    ReadWatch workers_;
    ReadWatch errands_;
    std::optional<Dispatcher> dispatcher_;
    std::optional<Instant> armed_for_;
    bool finished_ = false;
};

DispatchThread::DispatchThread(const System& system, const Timetable& timetable,
                               std::optional<Nanos> duration, ProcessExecutor& executor,
                               int priority, const Wakeup& alarm)
    : thread_([loop = std::make_shared<Loop>(*this, executor, alarm), &system, timetable, duration,
               priority] {
          ::pthread_setname_np(::pthread_self(), "haof-dispatch");
          set_priority(this_thread, priority);
          loop->run(system, timetable, duration);
      }) {}

DispatchThread::~DispatchThread() {
    errand_given_.ring();
    thread_.join();
}

void DispatchThread::call(const std::function<void(Dispatcher&)>& errand) {
    errand_ = &errand;
    errand_given_.ring();
    errand_done_.wait();
    if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
    }
}

}  // namespace haof
