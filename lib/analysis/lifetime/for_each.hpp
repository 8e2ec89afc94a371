// The parallel loop through which haofctl lends its threads to the lifetime analysis, since code in
// lib/ starts no thread.

#pragma once

#include <cstddef>
#include <functional>

namespace haof::inline analysis {

/// Calls `job` once for each number below `count`, in any order and on any threads, and returns
/// when all are done.
using ForEach = std::function<void(std::size_t count, const std::function<void(std::size_t)>& job)>;

/// This is the ForEach that runs every job on the calling thread.
inline void one_by_one(std::size_t count, const std::function<void(std::size_t)>& job) {
    for (std::size_t number = 0; number < count; ++number) {
        job(number);
    }
}

}  // namespace haof::inline analysis
