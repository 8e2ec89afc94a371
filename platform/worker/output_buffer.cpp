#include "worker/output_buffer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <xxhash.h>

#include "posix/error_codes.hpp"
#include "posix/sysfs_io.hpp"

namespace haof::inline worker {

OutputBuffer::OutputBuffer(std::size_t max_bytes, bool keep_bytes)
    : max_bytes_(max_bytes),
      hash_(XXH3_createState(), [](XXH3_state_t* state) { XXH3_freeState(state); }),
      file_(keep_bytes ? memory_file("haof-result") : Descriptor{}) {
    if (!hash_) {
        throw std::bad_alloc{};
    }
    XXH3_128bits_reset(hash_.get());
}

void OutputBuffer::expect(std::size_t bytes) const {
    if (bytes > max_bytes_) {
        throw RunFault{Fault::too_large, fmt::format("the limit is {} bytes", max_bytes_)};
    }
}

void OutputBuffer::append(std::string_view bytes) {
    size_ += bytes.size();
    expect(size_);
    XXH3_128bits_update(hash_.get(), bytes.data(), bytes.size());
    if (const int error = file_ ? write_all(file_.get(), bytes) : 0) {
        throw RunFault{Fault::too_large, "keeping the result: " + error_text(error)};
    }
}

Digest OutputBuffer::digest() const {
    const XXH128_hash_t hash = XXH3_128bits_digest(hash_.get());
    return {hash.high64, hash.low64};
}

const Descriptor& OutputBuffer::seal() {
    if (file_) {
        seal_memory_file(file_);
    }
    return file_;
}

Descriptor memory_file(const char* name) {
    return Descriptor{
        or_throw(::memfd_create(name, MFD_CLOEXEC | MFD_ALLOW_SEALING), "making a file in memory")};
}

void seal_memory_file(const Descriptor& file) {
    ::fcntl(file.get(), F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SHRINK);
}

Descriptor reopen(const Descriptor& file) {
    const std::string path = file ? fmt::format("/proc/self/fd/{}", file.get()) : "/dev/null";
    return Descriptor{or_throw(::open(path.c_str(), O_RDONLY | O_CLOEXEC), "opening the input")};
}

}  // namespace haof::worker
