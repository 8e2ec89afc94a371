#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "posix/descriptor.hpp"
#include "schedule/run.hpp"

struct XXH3_state_s;

namespace haof {

/// Thrown in a worker to end a run.
struct RunFault {
    Fault fault = Fault::none;
    std::string detail;
};

/// A run's result as it streams in. Only its digest is kept, unless the bytes are wanted.
class Result {
public:
    Result(std::size_t max_bytes, bool keep_bytes);

    /// Throws RunFault past the limit.
    void append(std::string_view bytes);
    /// Throws RunFault if a result of that size would pass the limit.
    void expect(std::size_t bytes) const;

    [[nodiscard]] Digest digest() const;
    /// A sealed file in memory, or nothing where the bytes were not wanted.
    const Descriptor& seal();

private:
    std::size_t max_bytes_;
    std::size_t size_ = 0;
    std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> hash_;
    Descriptor file_;
};

/// Throws std::system_error.
Descriptor memory_file(const char* name);
/// From here on nobody can change the file.
void seal_memory_file(const Descriptor& file);
/// The same file for reading, with a position of its own. Without a file, an empty one.
Descriptor reopen(const Descriptor& file);

}  // namespace haof
