#include "executor/input_reader.hpp"

#include <sys/stat.h>

#include <atomic>
#include <bit>
#include <boost/lockfree/spsc_queue.hpp>
#include <thread>
#include <vector>

#include "base/format.hpp"
#include "executor/task_files.hpp"
#include "posix/clock.hpp"
#include "posix/scheduling.hpp"
#include "posix/sysfs_io.hpp"
#include "process/deferred_closer.hpp"
#include "process/user_rights.hpp"
#include "worker/output_buffer.hpp"

namespace haof::inline executor {
namespace {

constexpr std::size_t most_input_bytes = std::size_t{256} << 20U;
/// This is more than the jobs that one task can have in flight.
constexpr std::size_t most_snapshots = 128;

struct InputRequest {
    std::uint64_t job = 0;
    Instant deadline;
};

/// Lowers the calling thread's priority while it makes one copy, as ReaderPriority describes.
class CopyPriority {
public:
    explicit CopyPriority(ReaderPriority rule) : rule_(rule), present_(rule.priority) {}
    CopyPriority(const CopyPriority&) = delete;
    CopyPriority& operator=(const CopyPriority&) = delete;
    ~CopyPriority() { change_to(rule_.priority); }

    void adapt_to(std::size_t bytes) {
        if (bytes < large_file_bytes || present_ == normal_priority) {
            return;
        }
        const Nanos now = read_clock(CLOCK_THREAD_CPUTIME_ID);
        began_ = std::min(began_, now);
        const auto doublings = static_cast<int>(std::bit_width(bytes / large_file_bytes));
        change_to(now - began_ < rule_.real_time_allowance ? rule_.priority - doublings
                                                           : normal_priority);
    }

private:
    void change_to(int priority) {
        if (std::exchange(present_, priority) != priority) {
            set_priority(this_thread, priority);
        }
    }

    ReaderPriority rule_;
    int present_;
    Nanos began_ = Nanos::max();  ///< the thread's CPU time when the copy turned out to be large
};

Descriptor snapshot_of(const Descriptor& source, Instant deadline, CopyPriority& priority,
                       std::vector<char>& buffer) {
    struct stat status {};
    or_throw(::fstat(source.get(), &status), "measuring its input");
    Descriptor copy = memory_file("haof-input");
    for (std::size_t total = 0;;) {
        // The files of /proc claim to be empty, and any file may grow.
        const std::size_t expected = std::max<std::size_t>(total, status.st_size);
        if (expected > most_input_bytes) {
            throw std::runtime_error{"its input is larger than 256 MiB"};
        }
        if (monotonic_now() > deadline) {
            throw std::runtime_error{"its input could not be read by the deadline"};
        }
        priority.adapt_to(expected);
        const auto size = static_cast<std::size_t>(
            or_throw(::read(source.get(), buffer.data(), buffer.size()), "reading its input"));
        if (size == 0) {
            seal_memory_file(copy);
            return copy;
        }
        total += size;
        or_throw(-write_all(copy.get(), {buffer.data(), size}), "copying its input");
    }
}

void close_file(const InputCopy& snapshot) {
    const Descriptor closing{snapshot.file};
}

}  // namespace

struct InputReader::Shared {
    std::filesystem::path path;
    std::optional<Credentials> credentials;
    ReaderPriority rule;
    boost::lockfree::spsc_queue<InputRequest> requests{most_snapshots};
    boost::lockfree::spsc_queue<InputCopy> snapshots{most_snapshots};
    Wakeup requested;
    Wakeup answered;
    std::atomic<bool> closing = false;

    ~Shared() {
        snapshots.consume_all([](const InputCopy& snapshot) { close_file(snapshot); });
    }

    InputCopy read(InputRequest request, std::vector<char>& buffer) const {
        // Raising the priority again takes the daemon's own rights, so this outlives the user's.
        CopyPriority priority{rule};
        try {
            const UserRights rights{credentials};
            return {request.job,
                    snapshot_of(open_input(path), request.deadline, priority, buffer).release()};
        } catch (const std::exception& error) {
            const std::string user = credentials ? " (as user " + credentials->name + ")" : "";
            return {.job = request.job, .error = FaultText{printable(error.what() + user)}};
        }
    }

    void serve() {
        set_priority(this_thread, rule.priority);
        std::vector<char> buffer(std::size_t{64} << 10U);
        for (requested.wait(); !closing; requested.wait()) {
            for (InputRequest request; requests.pop(request);) {
                if (const InputCopy snapshot = read(request, buffer); !snapshots.push(snapshot)) {
                    close_file(snapshot);
                }
                answered.notify();
            }
        }
    }
};

InputReader::InputReader(std::filesystem::path path, std::optional<Credentials> credentials,
                         ReaderPriority priority)
    : shared_(std::make_shared<Shared>()) {
    shared_->path = std::move(path);
    shared_->credentials = std::move(credentials);
    shared_->rule = priority;
    std::thread{[shared = shared_] { shared->serve(); }}.detach();
}

InputReader::~InputReader() {
    shared_->closing = true;
    shared_->requested.notify();
}

bool InputReader::request(std::uint64_t job, Instant deadline) {
    const bool queued = shared_->requests.push({job, deadline});
    shared_->requested.notify();
    return queued;
}

std::optional<InputCopy> InputReader::take() {
    shared_->answered.clear();
    InputCopy snapshot;
    return shared_->snapshots.pop(snapshot) ? std::optional{snapshot} : std::nullopt;
}

const Descriptor& InputReader::descriptor() const {
    return shared_->answered.descriptor();
}

}  // namespace haof::executor
