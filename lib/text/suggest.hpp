#pragma once

#include <span>
#include <string>
#include <string_view>

namespace haof {

/// The remedy for a `word` that is not among the `known` ones: "did you mean 'period'?" where it
/// looks like a slip, and otherwise the nearest with all the others.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// 'text', printable, and cut short where it would bury the message around it.
std::string in_quotes(std::string_view text);

}  // namespace haof
