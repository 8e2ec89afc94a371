// Finds cores that are hot for a reason that the heat model does not know, so that plans can avoid
// them.
#pragma once

#include <vector>

#include "control/reading.hpp"

namespace haof::inline control {

/// A hot spot is a core that is over max_celsius and far warmer than the others. The planner cannot
/// be trusted to cool it: in the model all cores heat one package, so it would put the work
/// wherever that takes the fewest watts, even there.
class HotSpots {
public:
    explicit HotSpots(std::size_t cores) : hot_(cores) {}

    /// Returns an event for each core that has become a hot spot, or has ceased to be one.
    std::vector<Event> review(const System& system, const BoardReading& reading);

    /// Returns `cores` without the hot spots, unless that would shed a task.
    [[nodiscard]] std::vector<CoreIndex> avoided(const System& system,
                                                 const std::vector<CoreIndex>& cores) const;

private:
    std::vector<bool> hot_;  ///< by CoreIndex
};

}  // namespace haof::control
