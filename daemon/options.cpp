#include "options.hpp"

#include <CLI/CLI.hpp>

#include "config/duration.hpp"
#include "control_socket/address.hpp"
#include "text/errors.hpp"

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

}  // namespace

std::optional<Options> parse_options(int argc, char** argv) {
    Options options;
    std::optional<std::string> config;
    std::optional<std::string> socket;
    std::optional<std::string> duration;
    std::string state_dir{default_state_dir};

    CLI::App app{"Runs periodic tasks so that the board lasts as long as it can.", "haofd"};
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
    return options;
}

}  // namespace haof
