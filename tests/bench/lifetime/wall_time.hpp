// Times whole programs by the wall clock, for the benchmarks that run haofctl or CALIPER.

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/units.hpp"

namespace haof::bench {

struct TimedRun {
    Seconds wall{};  ///< from before its start to after its exit
    std::string out;
};

/// Returns the run with the median wall time. Throws if a run cannot start, or fails.
TimedRun median_run(std::vector<std::string> command, int runs);

/// A file in the working folder that is deleted at the end of the scope.
class ScratchFile {
public:
    ScratchFile(std::filesystem::path path, std::string_view bytes);
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile();

    [[nodiscard]] std::string path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace haof::bench
