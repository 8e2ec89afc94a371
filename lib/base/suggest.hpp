// Helps error messages to quote what the user typed, and to suggest what was probably meant.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace haof::inline base {

/// Returns the remedy for a `word` that is not among the `known` ones. That is "did you mean
/// 'period'?" if it looks like a typing error. Otherwise all the choices are listed as well.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

/// Returns the text in single quotes, made printable, and cut short if it is over 80 bytes.
std::string in_quotes(std::string_view text);

}  // namespace haof::base
