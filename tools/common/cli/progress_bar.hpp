// A progress bar for commands that take a while, such as `haofctl inject`.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/units.hpp"

namespace haof::inline cli {

/// Draws one line on standard error, if that is a terminal. The destructor erases the line.
class ProgressBar {
public:
    explicit ProgressBar(std::int64_t steps);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    /// Counts one more step as done, and shows `label` beside the bar.
    void advance(std::string_view label);
    /// Prints a line above the bar, on a terminal or not.
    void remark(std::string_view line) const;

private:
    std::int64_t steps_;
    std::int64_t done_ = 0;
    Instant began_;
    Instant next_drawing_;
    bool shown_;
};

}  // namespace haof::cli
