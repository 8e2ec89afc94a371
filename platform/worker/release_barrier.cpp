#include "worker/release_barrier.hpp"

#include <sched.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <atomic>
#include <ctime>

#include "posix/clock.hpp"
#include "posix/error_codes.hpp"
#include "worker/output_buffer.hpp"

namespace haof::inline worker {
namespace {

static_assert(std::atomic_ref<std::uint64_t>::is_always_lock_free);

Descriptor token_file(std::size_t cores) {
    Descriptor file = memory_file("haof-start-tokens");
    or_throw(::ftruncate(file.get(), static_cast<off_t>(cores * sizeof(std::uint64_t))),
             "making shared memory");
    return file;
}

}  // namespace

StartTokens::StartTokens(std::size_t cores) : StartTokens(token_file(cores)) {}

StartTokens::StartTokens(Descriptor file) : file_(std::move(file)) {
    struct stat status {};
    or_throw(::fstat(file_.get(), &status), "measuring shared memory");
    void* const memory = ::mmap(nullptr, status.st_size, PROT_READ | PROT_WRITE,
                                MAP_SHARED | MAP_POPULATE, file_.get(), 0);
    or_throw(memory == MAP_FAILED ? -1 : 0, "mapping shared memory");
    serials_ = {static_cast<std::uint64_t*>(memory), status.st_size / sizeof(std::uint64_t)};
}

StartTokens::~StartTokens() {
    ::munmap(serials_.data(), serials_.size_bytes());
}

StartToken StartTokens::issue(CoreIndex core) {
    std::atomic_ref{serials_[core]}.store(++issued_);
    return {core, issued_};
}

bool StartTokens::take(StartToken token) {
    return std::atomic_ref{serials_[token.core]}.compare_exchange_strong(token.serial, 0);
}

ReleaseBarrier::ReleaseBarrier(const WorkerCommand& command, StartTokens* tokens)
    : command_(command), tokens_(tokens), state_(command.token ? State::closed : State::open) {}

bool ReleaseBarrier::pass() {
    if (closed()) {
        const timespec release = timespec_of(command_.release);
        while (::clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &release, nullptr) == EINTR) {
        }
        // The kernel wakes a process elsewhere if its CPU has gone offline meanwhile.
        state_ = !tokens_->take(*command_.token)         ? State::withdrawn
                 : ::sched_getcpu() != command_.host_cpu ? State::off_its_cpu
                                                         : State::open;
    }
    return state_ == State::open;
}

}  // namespace haof::worker
