#include "process/input_reader.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <thread>
#include <vector>

#include "posix/scheduling.hpp"
#include "posix/small_file.hpp"
#include "process/result.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

constexpr std::size_t most_input_bytes = std::size_t{256} << 20U;
/// More than the jobs that one task can have in flight.
constexpr std::size_t most_snapshots = 128;

Descriptor snapshot_of(const std::filesystem::path& path, bool follow_link,
                       std::vector<char>& buffer) {
    const int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY | (follow_link ? 0 : O_NOFOLLOW);
    const Descriptor source{or_throw(::open(path.c_str(), flags), "opening its input")};
    struct stat status {};
    if (::fstat(source.get(), &status) != 0 || !S_ISREG(status.st_mode)) {
        throw std::runtime_error{"its input is not a regular file"};
    }
    Descriptor copy = memory_file("haof-input");
    std::size_t total = 0;
    while (const auto size = static_cast<std::size_t>(
               or_throw(::read(source.get(), buffer.data(), buffer.size()), "reading its input"))) {
        total += size;
        if (std::max<std::size_t>(total, status.st_size) > most_input_bytes) {
            throw std::runtime_error{"its input is larger than 256 MiB"};
        }
        or_throw(-write_all(copy.get(), {buffer.data(), size}), "copying its input");
    }
    seal_memory_file(copy);
    return copy;
}

void close_file(const Snapshot& snapshot) {
    const Descriptor closing{snapshot.file};
}

}  // namespace

struct InputReader::Shared {
    boost::lockfree::spsc_queue<std::uint64_t> requests{most_snapshots};
    boost::lockfree::spsc_queue<Snapshot> snapshots{most_snapshots};
    Wakeup requested;
    Wakeup answered;
    std::atomic<bool> closing = false;

    ~Shared() {
        snapshots.consume_all([](const Snapshot& snapshot) { close_file(snapshot); });
    }

    void serve(const std::filesystem::path& path, bool follow_link) {
        std::vector<char> buffer(std::size_t{64} << 10U);
        for (requested.wait(); !closing; requested.wait()) {
            for (Snapshot snapshot; requests.pop(snapshot.job); snapshot = {}) {
                try {
                    snapshot.file = snapshot_of(path, follow_link, buffer).release();
                } catch (const std::exception& error) {
                    snapshot.error = Detail{printable(error.what())};
                }
                if (!snapshots.push(snapshot)) {
                    close_file(snapshot);
                }
                answered.ring();
            }
        }
    }
};

InputReader::InputReader(std::filesystem::path path, bool follow_link, int priority)
    : shared_(std::make_shared<Shared>()) {
    std::thread{[shared = shared_, path = std::move(path), follow_link, priority] {
        set_priority(this_thread, priority);
        shared->serve(path, follow_link);
    }}.detach();
}

InputReader::~InputReader() {
    shared_->closing = true;
    shared_->requested.ring();
}

bool InputReader::request(std::uint64_t job) {
    const bool queued = shared_->requests.push(job);
    shared_->requested.ring();
    return queued;
}

std::optional<Snapshot> InputReader::take() {
    shared_->answered.clear();
    Snapshot snapshot;
    return shared_->snapshots.pop(snapshot) ? std::optional{snapshot} : std::nullopt;
}

const Descriptor& InputReader::descriptor() const {
    return shared_->answered.descriptor();
}

}  // namespace haof
