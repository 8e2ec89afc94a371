// The options that choose a configuration, a policy and a seed, and the loading of that
// configuration. Every command that takes --config shares them.
#pragma once

#include "cli/command.hpp"
#include "config/config.hpp"

namespace haof::ctl {

inline constexpr Option config_option{"--config", "FILE",
                                      "The configuration (/etc/haof/haof.toml)"};
inline constexpr Option policy_option{"--policy", "NAME", "Instead of the configuration's policy"};
inline constexpr Option seed_option{"--seed", "N", "For the policies that draw at random"};

std::filesystem::path configuration_path(const Arguments& arguments);

/// Loads the file that --config names, with --policy and --seed applied. Throws InputError.
Config read_configuration(const Arguments& arguments);

}  // namespace haof::ctl
