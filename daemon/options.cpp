#include "options.hpp"

#include <CLI/CLI.hpp>

#include "base/errors.hpp"
#include "ipc/address.hpp"
#include "parse/duration.hpp"
#include "parse/number.hpp"

namespace haof {
namespace {

Nanos positive_duration(const std::string& text) {
    try {
        const Nanos duration = parse_duration(text);
        if (duration <= Nanos::zero()) {
            throw InputError{"it must be more than zero"};
        }
        return duration;
    } catch (const InputError& error) {
        throw InputError{std::string{"--duration: "} + error.what()};
    }
}

LiveInjection injection_for(const Options& options, const std::string& typed_share,
                            const std::string& typed_seed) {
    if (!options.emulate || options.observe) {
        throw InputError{"--inject spoils runs on purpose: it needs --emulate, and no --observe"};
    }
    const double share = parse_number<double>(typed_share).value_or(0);
    if (!(share > 0) || share > 1) {
        throw InputError{"--inject: give the share of the jobs, above 0 and at most 1, as in 0.25"};
    }
    const auto seed = parse_number<std::uint64_t>(typed_seed);
    if (!seed) {
        throw InputError{"--inject-seed: give a whole number from 0 up"};
    }
    return {share, *seed};
}

}  // namespace

std::optional<Options> parse_options(int argc, char** argv) {
    Options options;
    std::optional<std::string> config;
    std::optional<std::string> socket;
    std::optional<std::string> duration;
    std::optional<std::string> inject;
    std::string inject_seed = "1";
    std::string state_dir{default_state_dir};

    CLI::App app{"Runs periodic tasks so that the board lasts as long as it can.", "haofd"};
    app.footer(
        "Examples:\n"
        "  haofd --check --config haof.toml\n"
        "  haofd --emulate --config haof.toml --state-dir state --duration 10s\n"
        "  haofd --observe");
    app.set_version_flag("--version", "haofd " HAOF_VERSION);
    app.add_option("--config", config, std::string{"The configuration ("} + default_config + ")")
        ->type_name("FILE");
    app.add_option("--state-dir", state_dir, "Where the history is kept (" + state_dir + ")")
        ->type_name("DIR");
    app.add_option("--socket", socket, "The control socket (DIR/haofd.sock)")->type_name("PATH");
    app.add_flag("--emulate", options.emulate,
                 "Run the tasks on this machine against a modelled board; change no setting");
    app.add_flag("--observe", options.observe,
                 "Run no task and change nothing; record temperature and wear");
    app.add_option("--duration", duration, "Release jobs for this long, let them finish and exit")
        ->type_name("D");
    app.add_flag("--check", options.check, "Check the configuration and exit");
    app.add_flag("--restore", options.restore,
                 "Put back the settings that a killed haofd left, and exit");
    app.add_option("--inject-seed", inject_seed, "Chooses the jobs, the moments and the bits (1)")
        ->type_name("N")
        ->needs(
            app.add_option("--inject", inject,
                           "A test for --emulate: flip a bit in one run of this share of the jobs")
                ->type_name("SHARE"));
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError{std::string{error.what()} + "; see haofd --help"};
    }
    if (state_dir.empty() || socket == "") {
        throw InputError{"--state-dir and --socket cannot be empty"};
    }
    options.config = config;
    options.state_dir = std::filesystem::absolute(state_dir);
    options.socket =
        socket ? std::filesystem::absolute(*socket) : default_socket(options.state_dir);
    if (duration) {
        options.duration = positive_duration(*duration);
    }
    if (inject) {
        options.injection = injection_for(options, *inject, inject_seed);
    }
    return options;
}

}  // namespace haof
