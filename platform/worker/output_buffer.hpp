// Collects a run's standard output in a worker, and makes the files in memory that carry inputs and
// results between processes.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "posix/descriptor.hpp"
#include "schedule/run.hpp"

struct XXH3_state_s;

namespace haof::inline worker {

/// A worker throws this to end a run.
struct RunFault {
    Fault fault = Fault::none;
    std::string detail;
};

/// A run's result as it streams in. Only its digest is kept, unless the bytes are wanted.
class OutputBuffer {
public:
    OutputBuffer(std::size_t max_bytes, bool keep_bytes);

    /// Adds output. Throws RunFault if the result passes the limit.
    void append(std::string_view bytes);
    /// Throws RunFault if a result of that size would pass the limit.
    void expect(std::size_t bytes) const;

    [[nodiscard]] Digest digest() const;
    /// Returns the result as a sealed file in memory, or an empty descriptor if the bytes were not
    /// kept.
    const Descriptor& seal();

private:
    std::size_t max_bytes_;
    std::size_t size_ = 0;
    std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> hash_;
    Descriptor file_;
};

/// Makes an empty file in memory. Throws std::system_error.
Descriptor memory_file(const char* name);
/// Seals the file, so that nobody can change it any more.
void seal_memory_file(const Descriptor& file);
/// Opens the same file for reading, with a position of its own. For an empty descriptor it opens an
/// empty file.
Descriptor reopen(const Descriptor& file);

}  // namespace haof::worker
