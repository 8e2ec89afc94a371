#include "model/redundancy_mode.hpp"

namespace haof::inline model {

std::string_view name_of(RedundancyMode mode) {
    constexpr std::array<std::string_view, all_modes.size()> names{"single", "retry", "duplicate",
                                                                   "vote", "triplicate"};
    return names[static_cast<std::size_t>(mode)];
}

std::optional<RedundancyMode> mode_named(std::string_view name) {
    for (const RedundancyMode mode : all_modes) {
        if (name_of(mode) == name) {
            return mode;
        }
    }
    return std::nullopt;
}

}  // namespace haof::inline model
