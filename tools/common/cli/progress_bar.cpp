#include "cli/progress_bar.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "base/format.hpp"
#include "posix/clock.hpp"

namespace haof::inline cli {
namespace {

constexpr const char* wipe_line = "\r\033[K";
constexpr int bar_width = 24;

}  // namespace

ProgressBar::ProgressBar(std::int64_t steps)
    : steps_(steps), began_(monotonic_now()), shown_(::isatty(STDERR_FILENO) == 1) {}

ProgressBar::~ProgressBar() {
    if (shown_) {
        std::fputs(wipe_line, stderr);
    }
}

void ProgressBar::remark(std::string_view line) const {
    fmt::print(stderr, "{}{}\n", shown_ ? wipe_line : "", printable(line));
}

void ProgressBar::advance(std::string_view label) {
    ++done_;
    const Instant now = monotonic_now();
    if (!shown_ || now < next_drawing_) {
        return;
    }
    next_drawing_ = now + std::chrono::milliseconds{100};
    const Seconds left = Seconds{now - began_} * (steps_ - done_) / done_;
    fmt::print(stderr, "{}[{:<{}}] {}/{}, {} left  {:.20}", wipe_line,
               std::string(bar_width * done_ / steps_, '#'), bar_width, done_, steps_,
               readable(std::chrono::ceil<std::chrono::seconds>(left)), printable(label));
}

}  // namespace haof::cli
