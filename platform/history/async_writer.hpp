// The history thread. The daemon hands its records to an AsyncWriter, which queues them and has a
// HistoryWriter store them in batches, so that no other thread ever waits for the disk.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <span>
#include <thread>
#include <vector>

#include "history/writer.hpp"

namespace haof::inline history {

/// Says how long records may wait to be batched with others, and holds the timeouts. Batching
/// matters because every commit wears the eMMC by several pages.
struct AsyncWriterTiming {
    Nanos routine = std::chrono::seconds{58};  ///< the delay of samples, epochs, counts and wear
    Nanos urgent = std::chrono::milliseconds{250};  ///< the delay of events, plans and faulty jobs
    Nanos retry = std::chrono::seconds{5};          ///< the delay after a failed write
    Nanos stalled = std::chrono::seconds{15};       ///< a longer write counts as failing
    Nanos closing = std::chrono::seconds{10};       ///< the destructor's timeout
};

/// Writes records in batches on its own thread, at normal priority. When the disk is full, slow
/// or broken it keeps what a Backlog holds, tries again, and never holds up its callers.
class AsyncWriter {
public:
    /// Writes all the records, or throws.
    using Store = std::function<void(std::span<const Record>)>;

    /// The report function receives `history_failing` once when writing starts to fail,
    /// `history_resumed` once when it recovers, and `history_damaged`. These events also go into
    /// the history. The function is called on the history thread, or within add() or the
    /// destructor, and never once the destructor has returned.
    using Report = std::function<void(const Event&)>;

    /// Starts with an empty write, which makes the file and enters the session.
    AsyncWriter(HistoryWriter writer, Report report, AsyncWriterTiming timing = {});
    AsyncWriter(Store store, Report report, AsyncWriterTiming timing = {});
    AsyncWriter(const AsyncWriter&) = delete;
    AsyncWriter& operator=(const AsyncWriter&) = delete;

    /// Writes what is left, but abandons a disk that does not answer.
    ~AsyncWriter();

    /// Queues records. Any thread may call this, and it never waits for the disk.
    void add(std::vector<Record> records);

    /// Starts a write, and returns whether all records added before the call reached the disk
    /// within the timeout.
    bool flush(Nanos timeout = std::chrono::seconds{2});

    /// Returns true between the events `history_failing` and `history_resumed`.
    [[nodiscard]] bool is_failing() const;

private:
    class Queue;

    void start(Store store);

    std::shared_ptr<Queue> queue_;  ///< shared with the thread, which may outlive this
    std::thread thread_;
};

}  // namespace haof::history
