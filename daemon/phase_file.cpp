#include "phase_file.hpp"

#include <fmt/core.h>

#include <thread>

#include "base/errors.hpp"
#include "control/phase_format.hpp"
#include "files/text_file.hpp"
#include "posix/atomic_file.hpp"
#include "posix/clock.hpp"
#include "posix/sysfs_io.hpp"

namespace haof {
namespace {

constexpr Nanos phase_flush_timeout = std::chrono::seconds{2};
constexpr Nanos phase_retry_interval = std::chrono::seconds{30};

ClockReading read_clocks() {
    ClockReading now{read_small_file("/proc/sys/kernel/random/boot_id").value_or(""),
                     monotonic_now()};
    now.since_boot = read_clock(CLOCK_BOOTTIME);
    now.wall = read_clock(CLOCK_REALTIME);
    return now;
}

}  // namespace

PhaseFile::PhaseFile(const std::filesystem::path& state_dir) : path_(state_dir / phase_file_name) {}

Phases PhaseFile::read() {
    try {
        std::error_code missing;
        if (exists(path_, missing)) {
            const std::string text = read_text_file(path_);
            return parse_phases(text, read_clocks());
        }
    } catch (const InputError& error) {
        events_.push_back({Severity::warning, "phase",
                           fmt::format("tasks cannot keep the phases in {}, and run at once: {}",
                                       path_.string(), error.what())});
    }
    return {};
}

void PhaseFile::write(std::optional<Phases> phases) {
    if (phases) {
        unwritten_ = std::move(phases);
        superseded_ = true;
    }
    const Instant now = monotonic_now();
    collect(now);
    if (unwritten_ && !writing_.valid() && (superseded_ || now >= next_try_)) {
        std::packaged_task<void()> task{
            [path = path_, text = format_phases(*unwritten_, read_clocks())] {
                replace_file(path, text);
            }};
        writing_ = task.get_future();
        std::thread{std::move(task)}.detach();
        superseded_ = false;
        next_try_ = now + phase_retry_interval;
    }
}

void PhaseFile::flush() {
    const Instant deadline = monotonic_now() + phase_flush_timeout;
    collect(deadline);
    write(std::nullopt);
    collect(deadline);
}

void PhaseFile::collect(Instant deadline) {
    if (!writing_.valid() || writing_.wait_until(deadline) != std::future_status::ready) {
        return;
    }
    try {
        writing_.get();
        unwritten_ = superseded_ ? unwritten_ : std::nullopt;
    } catch (const std::system_error& error) {
        events_.push_back({Severity::error, "phase",
                           fmt::format("a restart may repeat a job: {}", error.what())});
    }
}

}  // namespace haof
