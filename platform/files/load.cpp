#include "files/load.hpp"

#include <fmt/core.h>

#include <array>

#include "base/errors.hpp"
#include "base/suggest.hpp"
#include "config/parse_config.hpp"
#include "config/parse_profile.hpp"
#include "embedded/a8_2.hpp"
#include "embedded/a8_4.hpp"
#include "embedded/a8_8.hpp"
#include "embedded/generic_65nm_model.hpp"
#include "embedded/jetson_tx2.hpp"
#include "files/text_file.hpp"

namespace haof::inline files {
namespace {

namespace fs = std::filesystem;

struct BuiltinProfile {
    std::string_view name;
    std::string_view text;
};

constexpr std::array builtin_profiles{
    BuiltinProfile{"jetson-tx2", embedded::jetson_tx2}, BuiltinProfile{"a8-2", embedded::a8_2},
    BuiltinProfile{"a8-4", embedded::a8_4}, BuiltinProfile{"a8-8", embedded::a8_8}};

bool names_a_file(std::string_view profile) {
    return profile.find_first_of("/.") != std::string_view::npos;
}

}  // namespace

BoardProfile builtin_profile(std::string_view name) {
    std::vector<std::string_view> known{"auto"};
    for (const BuiltinProfile& profile : builtin_profiles) {
        if (profile.name == name) {
            return parse_profile(profile.text, profile.name);
        }
        known.push_back(profile.name);
    }
    throw InputError{
        fmt::format("{} is neither a built-in profile nor a path with / or . in it; {}",
                    in_quotes(name), suggestion(name, known))};
}

BoardProfile load_profile(const std::string& name, const fs::path& folder,
                          const std::function<BoardProfile()>& detect) {
    if (!names_a_file(name)) {
        return name == "auto" ? detect() : builtin_profile(name);
    }
    const fs::path file = folder / name;
    return parse_profile(read_text_file(file), file.string());
}

LearnedModel load_model(const std::string& name, const fs::path& folder) {
    if (name == builtin_model_name) {
        return parse_model(embedded::generic_65nm_model, name);
    }
    const fs::path file = folder / name;
    return parse_model(read_text_file(file), file.string());
}

Config load_config(const fs::path& path, const std::function<BoardProfile()>& detect) {
    const std::string text = read_text_file(path);
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path());
    const auto find_profile = [&](const std::string& name) {
        return load_profile(name, path.parent_path(), detect);
    };
    const auto find_model = [&](const std::string& name) {
        return load_model(name, path.parent_path());
    };
    return parse_config(text, {path.string(), folder, find_profile, find_model});
}

}  // namespace haof::files
