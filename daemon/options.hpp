// The command line of haofd. docs/daemon.md describes each option.
#pragma once

#include <filesystem>
#include <optional>

#include "base/units.hpp"
#include "injection/upset.hpp"

namespace haof {

struct Options {
    std::optional<std::filesystem::path> config;  ///< std::nullopt means the default file
    std::filesystem::path state_dir;
    std::filesystem::path socket;
    bool emulate = false;
    bool observe = false;
    bool check = false;
    bool restore = false;
    std::optional<Nanos> duration;
    LiveInjection injection;
};

inline constexpr const char* default_config = "/etc/haof/haof.toml";

/// Returns std::nullopt after --help or --version, which it prints. Throws InputError.
std::optional<Options> parse_options(int argc, char** argv);

}  // namespace haof
