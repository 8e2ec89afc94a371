#include "graphs/threads.hpp"

#include <system_error>
#include <utility>

namespace haof::design {

Threads::Threads(std::size_t count)
    : count_(count > 0 ? count : std::max(1U, std::thread::hardware_concurrency())),
      barrier_(static_cast<std::ptrdiff_t>(count_)),
      errors_(count_) {
    for (std::size_t worker = 1; worker < count_; ++worker) {
        try {
            threads_.emplace_back([this, worker] {
                for (barrier_.arrive_and_wait(); work_ != nullptr; barrier_.arrive_and_wait()) {
                    take_items(worker);
                    barrier_.arrive_and_wait();
                }
            });
        } catch (const std::system_error&) {
            barrier_.arrive_and_drop();  // The other threads take this one's share.
        }
    }
}

Threads::~Threads() {
    work_ = nullptr;
    barrier_.arrive_and_wait();
}

Crew Threads::crew() {
    return {count_, [this](std::size_t items, const Crew::Work& work) { share_out(items, work); }};
}

void Threads::share_out(std::size_t items, const Crew::Work& work) {
    work_ = &work;
    items_ = items;
    next_item_ = 0;
    barrier_.arrive_and_wait();
    take_items(0);
    barrier_.arrive_and_wait();
    for (std::exception_ptr& error : errors_) {
        if (error) {
            std::rethrow_exception(std::exchange(error, nullptr));
        }
    }
}

void Threads::take_items(std::size_t worker) {
    try {
        for (std::size_t item = next_item_++; item < items_; item = next_item_++) {
            (*work_)(worker, item);
        }
    } catch (...) {
        errors_[worker] = std::current_exception();
    }
}

}  // namespace haof::design
