#include "process/deferred_closer.hpp"

#include <sys/stat.h>

namespace haof::inline process {
namespace {

/// A worker closes its own copy just after it has sent the file. The close here must be the last.
constexpr std::chrono::milliseconds closing_delay{5};

}  // namespace

bool is_large_file(const Descriptor& file) {
    struct stat status {};
    return file && ::fstat(file.get(), &status) == 0 &&
           static_cast<std::size_t>(status.st_size) >= large_file_bytes;
}

DeferredCloser::DeferredCloser() : thread_([this] { serve(); }) {}

DeferredCloser::~DeferredCloser() {
    stopping_ = true;
    queued_.notify();
    thread_.join();
    files_.consume_all([](int file) { ::close(file); });
}

void DeferredCloser::close(Descriptor file) {
    if (is_large_file(file) && files_.push(file.get())) {
        std::ignore = file.release();
        queued_.notify();
    }
}

void DeferredCloser::serve() {
    for (queued_.wait(); !stopping_; queued_.wait()) {
        const std::size_t due = files_.read_available();
        std::this_thread::sleep_for(closing_delay);
        for (std::size_t i = 0; i < due; ++i) {
            files_.consume_one([](int file) { ::close(file); });
        }
    }
}

}  // namespace haof::process
