// Lays out the screen of `haofctl top` as lines of styled text: a summary, the cores, the tasks and
// the last events.
#pragma once

#include "common/history_view.hpp"
#include "inspect/screen.hpp"

namespace haof::ctl {

/// Holds what `top` shows. Its lines stay within 80 columns, except for the ends of long texts.
struct Dashboard {
    std::vector<ScreenLine> head;  ///< the lines down to the heading of the tasks
    std::vector<ScreenLine> tasks;
    std::vector<ScreenLine> events;

    /// Returns the lines to show on a screen of this height. Tasks take room before events do, and
    /// scroll from `first_task`, which is brought within bounds.
    [[nodiscard]] std::vector<ScreenLine> visible_lines(std::size_t height,
                                                        std::size_t& first_task) const;
};

Dashboard dashboard_of(const HistoryView& history);

}  // namespace haof::ctl
