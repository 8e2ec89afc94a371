#include "admission.hpp"

#include <fmt/core.h>

#include "config/parse_config.hpp"
#include "linux/detect.hpp"
#include "linux/preconditions.hpp"
#include "process/crew.hpp"
#include "profiles/load.hpp"
#include "text/errors.hpp"

namespace haof {
namespace {

Config load(const Options& options) {
    const auto detect = options.emulate ? detect_profile_or_tx2 : detect_profile;
    if (options.observe && !options.config && !std::filesystem::exists(default_config)) {
        return parse_config("[board]", {"the default configuration", "/",
                                        [&](const std::string&) { return detect(); }});
    }
    return load_config(options.config.value_or(default_config), detect);
}

}  // namespace

Config load_runnable(const Options& options) {
    Config config = load(options);
    if (options.observe) {
        config.system.tasks.clear();
        config.programs.clear();
        return config;
    }
    if (config.system.tasks.empty()) {
        throw InputError{fmt::format("{}: there is no [[task]]; add one, or use --observe",
                                     options.config.value_or(default_config).string())};
    }
    require_feasible(config.system, config.policy);
    return config;
}

void check_machine(const Options& options, const Config& config) {
    check_users(config, ::geteuid());
    if (options.emulate) {
        return;
    }
    if (options.observe) {
        require(examine_sensing(config.system));
        return;
    }
    require(examine_real_time(config));
    require(examine_sensing(config.system));
    require(examine_control(config.system));
    check_throttling(config);
}

}  // namespace haof
