// The last close of a file in memory frees its pages, which takes tens of milliseconds for a large
// input or result. No real-time thread can afford that, so a thread at normal priority does it.
#pragma once

#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <thread>

#include "posix/wakeup.hpp"

namespace haof::inline process {

/// Copying or freeing this much takes about as long as starting a run.
inline constexpr std::size_t large_file_bytes = std::size_t{256} << 10U;

bool is_large_file(const Descriptor& file);

class DeferredCloser {
public:
    DeferredCloser();
    DeferredCloser(const DeferredCloser&) = delete;
    DeferredCloser& operator=(const DeferredCloser&) = delete;
    ~DeferredCloser();

    /// Closes a small file at once and a large one soon. Only one thread may call it. It neither
    /// waits nor allocates.
    void close(Descriptor file);

private:
    void serve();

    /// When the queue is full the caller pays, which bounds the memory that waits here.
    boost::lockfree::spsc_queue<int> files_{32};
    Wakeup queued_;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

}  // namespace haof::process
