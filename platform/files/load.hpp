// Loads configurations, board profiles and soft-error models, from files or from the copies that
// are built into the programs. The parsing itself is in lib/config.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "config/config.hpp"
#include "config/model_file.hpp"

namespace haof::inline files {

/// Reads and checks a configuration and its profile. `detect` is called only for
/// profile = "auto". Throws InputError.
Config load_config(const std::filesystem::path& path, const std::function<BoardProfile()>& detect);

/// Loads the profile "auto", a built-in one, or a path relative to `folder`. Throws InputError.
BoardProfile load_profile(const std::string& name, const std::filesystem::path& folder,
                          const std::function<BoardProfile()>& detect);

/// Loads the built-in model of soft errors by its name, or a path relative to `folder`. Throws
/// InputError.
LearnedModel load_model(const std::string& name, const std::filesystem::path& folder = {});

/// Returns "jetson-tx2", "a8-2", "a8-4" or "a8-8". Throws InputError for any other name.
BoardProfile builtin_profile(std::string_view name);

}  // namespace haof::files
