#pragma once

#include <vector>

#include "control/reading.hpp"

namespace haof {

/// Cores that are over max_celsius, and far warmer than the others for no reason that the heat
/// model knows. The model cannot be trusted to cool those: all its cores heat one package, so it
/// would put the work wherever that takes the fewest watts, even on them.
class HotSpots {
public:
    explicit HotSpots(std::size_t cores) : hot_(cores) {}

    /// Gives an event for each core that has become one, or ceased to be.
    std::vector<Event> review(const System& system, const BoardReading& reading);

    /// `cores` without them, unless that would shed a task.
    [[nodiscard]] std::vector<CoreIndex> avoided(const System& system,
                                                 const std::vector<CoreIndex>& cores) const;

private:
    std::vector<bool> hot_;  ///< by CoreIndex
};

}  // namespace haof
