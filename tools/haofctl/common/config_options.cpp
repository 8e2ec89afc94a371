#include "common/config_options.hpp"

#include <limits>

#include "board/linux/detect.hpp"
#include "files/load.hpp"

namespace haof::ctl {

std::filesystem::path configuration_path(const Arguments& arguments) {
    return arguments.text(config_option.name).value_or("/etc/haof/haof.toml");
}

Config read_configuration(const Arguments& arguments) {
    Config config = load_config(configuration_path(arguments), detect_profile_or_tx2);
    if (const std::optional<std::string> name = arguments.text(policy_option.name)) {
        config.policy.name = policy_named(*name).name;
    }
    constexpr Bounds<std::int64_t> seeds{0, std::numeric_limits<std::int64_t>::max()};
    if (const std::optional<std::int64_t> seed = arguments.integer(seed_option.name, seeds)) {
        config.policy.seed = *seed;
    }
    return config;
}

}  // namespace haof::ctl
