// Reads the file that soft_errors.flux_file names, in which another program keeps the present
// particle flux or altitude. The daemon's control thread polls it.
#pragma once

#include <chrono>
#include <filesystem>

#include "config/config.hpp"

namespace haof::inline files {

/// Reads the flux file, and tracks how long ago it was written.
class FluxFile {
public:
    explicit FluxFile(const RadiationOptions& options)
        : path_(options.flux_file), max_age_(options.flux_max_age) {}

    void reconfigure(const RadiationOptions& options);

    /// Returns an empty reading if no file is configured. A stale value is returned only while
    /// there has been no other, since it is then the last one known. An error never quotes the
    /// file, which the error's reader may have no right to see.
    FluxReading read(Instant now);

private:
    [[nodiscard]] double value() const;
    Seconds age(Instant now);

    std::filesystem::path path_;
    Nanos max_age_;
    std::optional<std::filesystem::file_time_type> stamp_;
    Instant stamp_seen_;
    Seconds age_when_seen_{};
    bool has_given_ = false;
};

}  // namespace haof::files
