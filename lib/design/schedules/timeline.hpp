// Tracks when one processor or the bus is busy, so that the scheduler can find the first gap for a
// slot or a message.

#pragma once

#include <vector>

#include "base/units.hpp"

namespace haof::design {

/// The busy spans of a table that repeats.
class Timeline {
public:
    /// Up to the `horizon`, time that is taken in one `cycle` is taken in every cycle. Past it a
    /// job is late anyway, so there is always room.
    Timeline(Nanos cycle, Nanos horizon) : cycle_(cycle), horizon_(horizon) {}

    void clear() { busy_.clear(); }

    /// Returns the start of the first gap from `earliest` on that holds `length`.
    [[nodiscard]] Nanos find(Nanos earliest, Nanos length) const;
    void take(Nanos start, Nanos finish);

private:
    struct Span {
        Nanos start;
        Nanos finish;
    };

    [[nodiscard]] std::size_t first_to_finish_after(Nanos time) const;
    void mark(Span span);

    Nanos cycle_;
    Nanos horizon_;
    std::vector<Span> busy_;  ///< in order, with a gap between each two
};

}  // namespace haof::design
