#include "history/async_writer.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <condition_variable>
#include <mutex>
#include <utility>

#include "history/backlog.hpp"

namespace haof::inline history {
namespace {

using Clock = std::chrono::steady_clock;

bool is_urgent(const Record& record) {
    return std::holds_alternative<Event>(record.what) ||
           std::holds_alternative<PlanRecord>(record.what) ||
           std::holds_alternative<JobRecord>(record.what);
}

/// Names this thread and gives it normal priority. A thread inherits its creator's policy, which
/// may be real-time.
void take_normal_priority() {
    const sched_param normal{};
    ::pthread_setschedparam(::pthread_self(), SCHED_OTHER, &normal);
    ::pthread_setname_np(::pthread_self(), "haof-history");
}

/// Returns why the store refused the batch, or std::nullopt if the batch was written.
std::optional<std::string> try_to_store(const AsyncWriter::Store& store,
                                        std::span<const Record> batch) {
    try {
        store(batch);
        return std::nullopt;
    } catch (const std::exception& error) {
        return error.what();
    }
}

}  // namespace

/// Holds all the state that the callers share with the history thread.
class AsyncWriter::Queue {
public:
    Queue(Report report, AsyncWriterTiming timing) : timing_(timing), report_(std::move(report)) {}

    void add(std::vector<Record> records) {
        std::unique_lock lock{mutex_};
        const Instant now = Clock::now();
        const std::uint64_t lost = backlog_.lost();
        for (Record& record : records) {
            write_by(now + (is_urgent(record) ? timing_.urgent : timing_.routine));
            backlog_.add(std::move(record));
        }
        if (backlog_.half_full() && !last_write_failed_) {
            write_by(now);
        }
        if (backlog_.lost() > lost) {
            report_failing(lock, "the disk does not keep up");
        } else if (started_ > finished_ && now - write_began_ > timing_.stalled) {
            report_failing(lock, "the disk does not answer");
        }
    }

    bool flush(Nanos timeout) {
        std::unique_lock lock{mutex_};
        const std::uint64_t next = started_ + 1;
        write_by(Clock::now());
        // A write that is already slower than the timeout is not waited for again.
        const Instant since = started_ > finished_ ? write_began_ : Clock::now();
        return changed_.wait_until(lock, since + timeout, [&] { return finished_ >= next; }) &&
               !last_write_failed_;
    }

    bool is_failing() {
        const std::lock_guard lock{mutex_};
        return failing_;
    }

    void report(const Event& event) {
        if (const std::lock_guard reporting{report_mutex_}; report_) {
            report_(event);
        }
    }

    /// Asks for a last write, and returns whether the thread ended in time.
    bool close() {
        std::unique_lock lock{mutex_};
        closing_ = true;
        write_by(Clock::now());
        const bool ended = changed_.wait_for(lock, timing_.closing, [&] { return ended_; });
        if (!ended) {
            report_failing(lock, "the disk does not answer");
        }
        lock.unlock();
        const std::lock_guard reporting{report_mutex_};
        report_ = nullptr;
        return ended;
    }

    void drain_into(Store store) {
        std::unique_lock lock{mutex_};
        for (bool last = false; !last;) {
            wait_until_due(lock);
            last = closing_;
            write_batch(lock, store);
        }
        // Closing the file can stall as a write can.
        lock.unlock();
        store = nullptr;
        lock.lock();
        ended_ = true;
        changed_.notify_all();
    }

private:
    using Lock = std::unique_lock<std::mutex>;

    void write_by(Instant time) {
        if (!due_ || time < *due_) {
            due_ = time;
            changed_.notify_all();
        }
    }

    void wait_until_due(Lock& lock) {
        while (!due_ || Clock::now() < *due_) {
            if (due_) {
                changed_.wait_until(lock, Instant{*due_});
            } else {
                changed_.wait(lock);
            }
        }
        due_.reset();
    }

    void write_batch(Lock& lock, const Store& store) {
        std::vector<Record> batch = backlog_.take();
        const std::uint64_t lost = backlog_.lost();
        ++started_;
        write_began_ = Clock::now();
        lock.unlock();
        const std::optional<std::string> error = try_to_store(store, batch);
        if (!error) {
            batch.clear();
        }
        lock.lock();
        last_write_failed_ = error.has_value();
        if (error) {
            backlog_.put_back(std::move(batch));
            write_by(Clock::now() + timing_.retry);
            report_failing(lock, *error);
        } else if (backlog_.lost() == lost) {
            report_resumed(lock);
        }
        ++finished_;
        changed_.notify_all();
    }

    void report_failing(Lock& lock, std::string_view cause) {
        if (!std::exchange(failing_, true)) {
            queue_and_report(
                lock, {Severity::warning, "history_failing",
                       fmt::format("the history is not being written: {}; tasks go on", cause)});
        }
    }

    void report_resumed(Lock& lock) {
        if (std::exchange(failing_, false)) {
            const std::uint64_t lost =
                backlog_.lost() - std::exchange(reported_lost_, backlog_.lost());
            queue_and_report(
                lock, {Severity::info, "history_resumed",
                       fmt::format("the history is written again; {} records were lost", lost)});
        }
    }

    void queue_and_report(Lock& lock, const Event& event) {
        backlog_.add({Clock::now(), event});
        write_by(Clock::now() + timing_.retry);
        lock.unlock();
        report(event);
        lock.lock();
    }

    const AsyncWriterTiming timing_;

    std::mutex mutex_;  ///< never held across a write or a report
    std::condition_variable changed_;
    Backlog backlog_;
    std::optional<Instant> due_ = Clock::now();
    std::uint64_t started_ = 0;  ///< the number of writes started
    std::uint64_t finished_ = 0;
    Instant write_began_;
    std::uint64_t reported_lost_ = 0;
    bool last_write_failed_ = false;  ///< whether the last write failed
    bool failing_ = false;
    bool closing_ = false;
    bool ended_ = false;

    std::recursive_mutex report_mutex_;
    Report report_;
};

AsyncWriter::AsyncWriter(HistoryWriter writer, Report report, AsyncWriterTiming timing)
    : queue_(std::make_shared<Queue>(std::move(report), timing)) {
    start([shared = std::make_shared<HistoryWriter>(std::move(writer)),
           queue = queue_.get()](std::span<const Record> records) {
        if (const std::optional<Event> event = shared->write(records)) {
            queue->report(*event);
        }
    });
}

AsyncWriter::AsyncWriter(Store store, Report report, AsyncWriterTiming timing)
    : queue_(std::make_shared<Queue>(std::move(report), timing)) {
    start(std::move(store));
}

void AsyncWriter::start(Store store) {
    thread_ = std::thread{[queue = queue_, store = std::move(store)]() mutable {
        take_normal_priority();
        queue->drain_into(std::move(store));
    }};
}

AsyncWriter::~AsyncWriter() {
    if (queue_->close()) {
        thread_.join();
    } else {
        thread_.detach();
    }
}

void AsyncWriter::add(std::vector<Record> records) {
    queue_->add(std::move(records));
}

bool AsyncWriter::flush(Nanos timeout) {
    return queue_->flush(timeout);
}

bool AsyncWriter::is_failing() const {
    return queue_->is_failing();
}

}  // namespace haof::history
