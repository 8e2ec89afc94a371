#include "model/mode.hpp"

namespace haof {

std::string_view name_of(Mode mode) {
    constexpr std::array<std::string_view, all_modes.size()> names{"single", "retry", "duplicate",
                                                                   "vote", "triplicate"};
    return names[static_cast<std::size_t>(mode)];
}

std::optional<Mode> mode_named(std::string_view name) {
    for (const Mode mode : all_modes) {
        if (name_of(mode) == name) {
            return mode;
        }
    }
    return std::nullopt;
}

}  // namespace haof
