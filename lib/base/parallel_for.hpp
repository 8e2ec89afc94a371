// The parallel loop through which a program lends its threads to a computation, since code in lib/
// starts none. on_threads() in posix/threads.hpp makes one that uses several.
#pragma once

#include <cstddef>
#include <functional>

namespace haof::inline base {

/// By default, the loop runs on the calling thread alone.
struct ParallelFor {
    /// `thread` is below `threads`, and no two calls that overlap in time have the same. It lets
    /// each thread keep scratch memory, and must not affect the result.
    using Body = std::function<void(std::size_t item, std::size_t thread)>;

    std::size_t threads = 1;
    /// Calls the body once for each item below the count, in any order, and returns when all are
    /// done. If the body throws, the loop stops early and throws the error of the lowest item.
    std::function<void(std::size_t, const Body&)> run = [](std::size_t count, const Body& body) {
        for (std::size_t item = 0; item < count; ++item) {
            body(item, 0);
        }
    };
};

}  // namespace haof::base
