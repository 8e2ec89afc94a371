#include "posix/threads.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace haof::inline posix {
namespace {

void run_on_threads(std::size_t threads, std::size_t count, const ParallelFor::Body& body) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::exception_ptr> errors(count);
    const auto take_items = [&](std::size_t thread) {
        for (std::size_t item = next++; item < count; item = next++) {
            try {
                body(item, thread);
            } catch (...) {
                errors[item] = std::current_exception();
                next = count;
            }
        }
    };
    std::vector<std::jthread> others;
    try {
        while (others.size() + 1 < std::min(threads, count)) {
            others.emplace_back(take_items, others.size() + 1);
        }
    } catch (const std::system_error&) {
        // Under a limit on threads, fewer give the same result.
    }
    take_items(0);
    others.clear();
    // Items start in ascending order, so the first error is the same for any number of threads.
    for (const std::exception_ptr& error : errors) {
        if (error) {
            std::rethrow_exception(error);
        }
    }
}

}  // namespace

ParallelFor on_threads(std::size_t threads) {
    threads = threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency());
    return {threads, std::bind_front(run_on_threads, threads)};
}

}  // namespace haof::posix
