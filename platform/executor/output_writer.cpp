#include "executor/output_writer.hpp"

#include <boost/lockfree/spsc_queue.hpp>
#include <mutex>
#include <thread>

#include "executor/task_files.hpp"
#include "posix/wakeup.hpp"

namespace haof::inline executor {
namespace {

/// Each waiting result holds memory.
constexpr std::size_t most_results = 32;

struct Publication {
    int result = -1;
    std::shared_ptr<Producer> producer;
};

}  // namespace

struct OutputWriter::Shared {
    std::filesystem::path path;
    boost::lockfree::spsc_queue<Publication> publications{most_results};
    Wakeup queued;
    std::atomic<bool> closing = false;
    std::atomic<bool> dropped = false;
    std::mutex mutex;
    std::optional<std::string> failure;

    void write(const Descriptor& result, Producer& producer) {
        try {
            replace_output(path, producer.credentials, result);
        } catch (const std::exception& error) {
            ++producer.unpublished;
            const std::scoped_lock lock{mutex};
            failure = error.what();
        }
    }

    void serve() {
        for (bool last = false; !last;) {
            queued.wait();
            last = closing;
            for (Publication next; publications.pop(next);) {
                write(Descriptor{next.result}, *next.producer);
                --next.producer->queued;
            }
        }
    }
};

OutputWriter::OutputWriter(std::filesystem::path path) : shared_(std::make_shared<Shared>()) {
    shared_->path = std::move(path);
    std::thread{[shared = shared_] { shared->serve(); }}.detach();
}

OutputWriter::~OutputWriter() {
    shared_->closing = true;
    shared_->queued.notify();
}

const std::filesystem::path& OutputWriter::path() const {
    return shared_->path;
}

void OutputWriter::publish(Descriptor& result, const std::shared_ptr<Producer>& producer) {
    ++producer->queued;
    if (result && shared_->publications.push({result.get(), producer})) {
        std::ignore = result.release();
        shared_->queued.notify();
    } else {
        --producer->queued;
        ++producer->unpublished;
        shared_->dropped = true;
    }
}

std::optional<std::string> OutputWriter::take_failure() {
    const std::scoped_lock lock{shared_->mutex};
    std::optional<std::string> failure = std::exchange(shared_->failure, std::nullopt);
    if (shared_->dropped.exchange(false) && !failure) {
        failure = "results come faster than the disk takes them";
    }
    if (failure) {
        failure = "cannot publish to " + shared_->path.string() + ": " + *failure;
    }
    return failure;
}

}  // namespace haof::executor
