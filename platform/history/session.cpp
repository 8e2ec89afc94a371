#include "history/session.hpp"

#include <algorithm>
#include <array>

namespace haof::inline history {
namespace {

constexpr std::array<std::string_view, 3> source_names{"board", "emulated", "simulated"};

}  // namespace

std::string_view name_of(Source source) {
    return source_names.at(static_cast<std::size_t>(source));
}

std::optional<Source> source_named(std::string_view name) {
    const auto* const found = std::ranges::find(source_names, name);
    if (found == source_names.end()) {
        return std::nullopt;
    }
    return static_cast<Source>(found - source_names.begin());
}

}  // namespace haof::inline history
