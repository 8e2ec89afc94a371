#include "files/flux_file.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "files/text_file.hpp"

namespace haof::inline files {

void FluxFile::reconfigure(const RadiationOptions& options) {
    if (options.flux_file != path_) {
        *this = FluxFile{options};
    }
    max_age_ = options.flux_max_age;
}

FluxReading FluxFile::read(Instant now) {
    if (path_.empty()) {
        return {};
    }
    try {
        const double flux = value();
        const bool first = !std::exchange(has_given_, true);
        if (age(now) > max_age_) {
            return {first ? std::optional{flux} : std::nullopt,
                    fmt::format("{}: it is stale, as it was not written within flux_max_age = {}; "
                                "check the program that writes it",
                                printable(path_.string()), readable(max_age_))};
        }
        return {flux};
    } catch (const InputError& error) {
        return {std::nullopt, error.what()};
    }
}

double FluxFile::value() const {
    const auto refusal = [&](std::string_view cause) {
        return InputError{fmt::format("{}: {}", printable(path_.string()), cause)};
    };
    // A pipe or a device could keep the control loop waiting.
    if (std::error_code missing; is_other(std::filesystem::status(path_, missing))) {
        throw refusal("it is not a regular file; have the flux written to one");
    }
    const std::string text = read_text_file(path_);
    if (text.find_first_not_of(" \t\n") == std::string::npos) {
        throw refusal("it is empty; write the flux to another file, and rename that to this one");
    }
    try {
        return parse_flux(text);
    } catch (const InputError& error) {
        throw refusal(error.what());
    }
}

// The wall clock can jump, so it only dates a write that has just been noticed.
Seconds FluxFile::age(Instant now) {
    std::error_code gone;
    const std::filesystem::file_time_type stamp = last_write_time(path_, gone);
    if (!gone && stamp != stamp_) {
        stamp_ = stamp;
        stamp_seen_ = now;
        const Seconds wall_now = std::filesystem::file_time_type::clock::now().time_since_epoch();
        age_when_seen_ = std::max(wall_now - Seconds{stamp.time_since_epoch()}, Seconds{});
    }
    return age_when_seen_ + (now - stamp_seen_);
}

}  // namespace haof::files
