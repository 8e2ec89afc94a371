// The only file that includes CLI11.

#include "command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>

#include "text/errors.hpp"
#include "text/suggest.hpp"

namespace haof::ctl {
namespace {

constexpr std::array<Option, 2> common_options{
    {{"--state-dir", "DIR", "The daemon's state folder, or a history file (/var/lib/haof)"},
     {"--socket", "PATH", "The daemon's control socket (DIR/haofd.sock)"}}};

std::vector<Option> options_of(const Command& command) {
    std::vector<Option> options = command.options;
    options.insert(options.end(), common_options.begin(), common_options.end());
    return options;
}

void declare(CLI::App& app, std::span<const Option> options, Arguments::Values& values) {
    for (const Option& option : options) {
        const std::string name{option.name};
        const std::string help =
            fmt::format("{}{}", option.help, option.required ? " (required)" : "");
        if (option.value.empty()) {
            app.add_flag_callback(
                name, [&values, name] { values[name]; }, help);
        } else {
            const auto keep = [&values, name](const std::string& text) { values[name] = text; };
            app.add_option_function<std::string>(name, keep, help)
                ->type_name(std::string{option.value});
        }
    }
}

template <class Named>
[[noreturn]] void refuse_unknown(std::string_view kind, std::string_view word,
                                 std::span<const Named> known) {
    std::vector<std::string_view> names;
    for (const Named& item : known) {
        names.push_back(item.name);
    }
    throw InputError{
        fmt::format("unknown {} {}; {}", kind, in_quotes(word), suggestion(word, names))};
}

const Command& chosen_command(const CLI::App& app, std::span<const Command> commands) {
    const std::vector<std::string> extra = app.remaining();
    if (!extra.empty() && extra.front().starts_with('-')) {
        throw InputError{fmt::format("{} cannot come before the command; see haofctl --help",
                                     in_quotes(extra.front()))};
    }
    if (!extra.empty()) {
        refuse_unknown("command", extra.front(), commands);
    }
    if (app.get_subcommands().empty()) {
        throw InputError{"a command is needed, such as status; see haofctl --help"};
    }
    return *std::ranges::find(commands, app.get_subcommands().front()->get_name(), &Command::name);
}

void check_usage(const Command& command, const std::vector<std::string>& extra,
                 const Arguments& arguments) {
    if (!extra.empty() && extra.front().starts_with("--")) {
        refuse_unknown<Option>("option", extra.front(), options_of(command));
    }
    if (!extra.empty()) {
        throw InputError{fmt::format("{} is not expected; see haofctl {} --help",
                                     in_quotes(extra.front()), command.name)};
    }
    for (const Option& option : command.options) {
        if (option.required && !arguments.has(option.name)) {
            throw InputError{fmt::format("{} needs its {}, as in: {}", command.name, option.name,
                                         command.example)};
        }
    }
}

}  // namespace

std::optional<Invocation> parse_command_line(std::span<const Command> commands, int argc,
                                             const char* const* argv) {
    Arguments::Values values;
    CLI::App app{"Inspects and steers haofd, and plans without a board.", "haofctl"};
    // What CLI11 does not know is judged here, where the nearest name can be offered.
    app.allow_extras()->require_subcommand(0, 1);
    app.set_version_flag("--version", "haofctl " HAOF_VERSION);
    declare(app, common_options, values);
    for (const Command& command : commands) {
        CLI::App* parser =
            app.add_subcommand(std::string{command.name}, std::string{command.summary});
        parser->footer(fmt::format("Example:\n  {}", command.example));
        declare(*parser, options_of(command), values);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw InputError{fmt::format("{}; see haofctl --help", error.what())};
    }
    const Invocation invocation{chosen_command(app, commands), Arguments{values}};
    check_usage(invocation.command, app.remaining(true), invocation.arguments);
    return invocation;
}

}  // namespace haof::ctl
