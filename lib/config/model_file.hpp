// Reads and writes the file that holds a learned soft-error model. haof-design writes it, and a
// configuration names it in soft_errors.model.
#pragma once

#include <string>
#include <string_view>

#include "model/learned_model.hpp"

namespace haof::inline config {

/// This name stands for the built-in model wherever a model's path may stand.
inline constexpr std::string_view builtin_model_name = "learned";

/// Returns the model as TOML, with a version and a checksum of its numbers. The lines of `remarks`
/// become a comment at the top.
std::string format_model(const LearnedModel& model, std::string_view remarks);

/// Throws an InputError that names `file` for any text that format_model() did not write.
LearnedModel parse_model(std::string_view text, std::string_view file);

}  // namespace haof::config
