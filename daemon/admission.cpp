#include "admission.hpp"

#include <fmt/core.h>

#include "config/parse_config.hpp"
#include "linux/detect.hpp"
#include "linux/preconditions.hpp"
#include "linux/real_time.hpp"
#include "process/crew.hpp"
#include "profiles/load.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace haof {
namespace {

Config load(const Options& options) {
    const auto detect = options.emulate ? detect_profile_or_tx2 : detect_profile;
    if (options.observe && !options.config && !std::filesystem::exists(default_config)) {
        return parse_config(
            "", {"the default configuration", "/", [&](const std::string&) { return detect(); }});
    }
    return load_config(options.config.value_or(default_config), detect);
}

void check_throttling(const Config& config) {
    System throttled = config.system;
    throttled.rt_throttle = rt_throttle();
    if (!config.lift_rt_throttling && throttled.rt_throttle && !has_feasible_plan(throttled)) {
        throw Infeasible{
            fmt::format("the tasks would miss deadlines when the kernel stops real-time work for "
                        "{} in every {}; "
                        "set board.lift_rt_throttling = true",
                        readable(throttled.rt_throttle->period - throttled.rt_throttle->runtime),
                        readable(throttled.rt_throttle->period))};
    }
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
    const Policy& policy = policy_named(config.policy.name);
    if (!has_feasible_plan(config.system)) {
        policy.plan(config.system, config.policy);  // It throws, saying what would make them fit.
    }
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
