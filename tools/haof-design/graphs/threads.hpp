// The thread pool that `haof-design explore` lends to the search, since code in lib/ starts no
// thread.

#pragma once

#include <atomic>
#include <barrier>
#include <exception>
#include <thread>

#include "design/search/explore.hpp"

namespace haof::design {

/// Threads that wait between the generations of a search. The caller's is the first of them.
class Threads {
public:
    /// A `count` of 0 means one thread for each core.
    explicit Threads(std::size_t count = 0);
    Threads(const Threads&) = delete;
    Threads& operator=(const Threads&) = delete;
    ~Threads();

    /// Returns the interface for explore(). It refers to this object, which must outlive it.
    Crew crew();

private:
    void share_out(std::size_t items, const Crew::Work& work);
    void take_items(std::size_t worker);

    std::size_t count_;
    /// Every thread passes this before each round of work, and after it.
    std::barrier<> barrier_;
    const Crew::Work* work_ = nullptr;  ///< null tells the threads to end
    std::size_t items_ = 0;
    std::atomic<std::size_t> next_item_;
    std::vector<std::exception_ptr> errors_;  ///< by worker
    std::vector<std::jthread> threads_;
};

}  // namespace haof::design
