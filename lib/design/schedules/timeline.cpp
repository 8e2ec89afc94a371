#include "design/schedules/timeline.hpp"

#include <algorithm>

namespace haof::design {

// The search starts from the back, since jobs are placed roughly in the order of time.
std::size_t Timeline::first_to_finish_after(Nanos time) const {
    std::size_t position = busy_.size();
    while (position > 0 && busy_[position - 1].finish > time) {
        --position;
    }
    return position;
}

Nanos Timeline::find(Nanos earliest, Nanos length) const {
    for (std::size_t next = first_to_finish_after(earliest);
         next < busy_.size() && busy_[next].start < earliest + length; ++next) {
        earliest = busy_[next].finish;
    }
    return earliest;
}

void Timeline::take(Nanos start, Nanos finish) {
    if (horizon_ <= cycle_ || finish > horizon_) {
        mark({start, finish});
        return;
    }
    for (Nanos shift = -(finish / cycle_) * cycle_; start + shift < horizon_; shift += cycle_) {
        mark({start + shift, std::min(finish + shift, horizon_)});
    }
}

void Timeline::mark(Span span) {
    const auto first = busy_.begin() + first_to_finish_after(span.start - Nanos{1});
    auto last = first;
    for (; last != busy_.end() && last->start <= span.finish; ++last) {
        span = {std::min(span.start, last->start), std::max(span.finish, last->finish)};
    }
    if (first == last) {
        busy_.insert(first, span);
    } else {
        *first = span;
        busy_.erase(first + 1, last);
    }
}

}  // namespace haof::design
