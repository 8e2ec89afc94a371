// This is the only file of the folder that includes CLI11, which is slow to compile.

#include "cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "base/errors.hpp"
#include "base/format.hpp"
#include "base/suggest.hpp"
#include "base/vectors.hpp"
#include "cli/man_page.hpp"

namespace haof::inline cli {
namespace {

std::vector<Option> options_of(const Tool& tool, const Command& command) {
    std::vector<Option> options = command.options;
    options.insert(options.end(), tool.common_options.begin(), tool.common_options.end());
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

/// Returns the subcommand under which the commands of a group go, and adds `member` to the list in
/// its summary.
CLI::App& parent_for(CLI::App& app, std::string_view group, std::string_view member) {
    const std::string name{group};
    const auto found = app.get_subcommands([&](CLI::App* one) { return one->get_name() == name; });
    if (found.empty()) {
        return *app.add_subcommand(name, fmt::format("Commands: {}", member));
    }
    return *found[0]->description(fmt::format("{}, {}", found[0]->get_description(), member));
}

void declare(CLI::App& app, const Tool& tool, const Command& command, Arguments::Values& values) {
    const std::size_t space = command.name.find(' ');
    const std::string_view word = command.name.substr(space + 1);
    CLI::App& parent = space == std::string_view::npos
                           ? app
                           : parent_for(app, command.name.substr(0, space), word);
    CLI::App* parser = parent.add_subcommand(std::string{word}, std::string{command.summary});
    parser->footer(fmt::format("Example:\n  {}", command.example));
    declare(*parser, options_of(tool, command), values);
}

template <class Named>
[[noreturn]] void refuse_unknown(std::string_view kind, std::string_view word,
                                 std::span<const Named> known) {
    const auto names = mapped<std::string_view>(known, &Named::name);
    throw InputError{
        fmt::format("unknown {} {}; {}", kind, in_quotes(word), suggestion(word, names))};
}

const Command& chosen_command(const CLI::App& app, const Tool& tool, const std::string& group) {
    const std::vector<std::string> extra = app.remaining();
    if (!extra.empty() && extra.front().starts_with('-')) {
        throw InputError{fmt::format("{} cannot come before the command; see {} --help",
                                     in_quotes(extra.front()), tool.name)};
    }
    if (!extra.empty()) {
        refuse_unknown<Command>("command", group + extra.front(), tool.commands);
    }
    if (app.get_subcommands().empty()) {
        const auto in_group = [&](const Command& one) { return one.name.starts_with(group); };
        throw InputError{fmt::format("a command is needed, such as {}; see {} {}--help",
                                     std::ranges::find_if(tool.commands, in_group)->name, tool.name,
                                     group)};
    }
    const CLI::App& chosen = *app.get_subcommands().front();
    const auto found = std::ranges::find(tool.commands, group + chosen.get_name(), &Command::name);
    return found != tool.commands.end() ? *found
                                        : chosen_command(chosen, tool, chosen.get_name() + ' ');
}

void check_usage(const Tool& tool, const Command& command, const std::vector<std::string>& extra,
                 const Arguments& arguments) {
    if (!extra.empty() && extra.front().starts_with("--")) {
        refuse_unknown<Option>("option", extra.front(), options_of(tool, command));
    }
    if (!extra.empty()) {
        throw InputError{fmt::format("{} is not expected; see {} {} --help",
                                     in_quotes(extra.front()), tool.name, command.name)};
    }
    for (const Option& option : command.options) {
        if (option.required && !arguments.has(option.name)) {
            throw InputError{fmt::format("{} needs its {}, as in: {}", command.name, option.name,
                                         command.example)};
        }
    }
}

int parse_and_run(const Tool& tool, int argc, const char* const* argv) {
    Arguments::Values values;
    CLI::App app{std::string{tool.summary}, std::string{tool.name}};
    // Words that CLI11 does not know are refused by this file, which can offer the nearest name.
    app.allow_extras()->require_subcommand(0, 1);
    app.set_version_flag("--version", fmt::format("{} {}", tool.name, HAOF_VERSION));
    const CLI::Option* manual =
        app.add_flag("--manual")->description("Print the manual page, for man -l -");
    declare(app, tool.common_options, values);
    for (const Command& command : tool.commands) {
        declare(app, tool, command, values);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        throw InputError{fmt::format("{}; see {} --help", error.what(), tool.name)};
    }
    if (!manual->empty()) {
        fmt::print("{}", manual_page(tool));
        return 0;
    }
    const Command& command = chosen_command(app, tool, "");
    const Arguments arguments{values};
    check_usage(tool, command, app.remaining(true), arguments);
    return command.run(arguments);
}

}  // namespace

int run_tool(const Tool& tool, int argc, const char* const* argv) {
    try {
        const int status = parse_and_run(tool, argc, argv);
        if (std::fflush(stdout) != 0) {
            throw std::system_error{errno, std::generic_category(), "cannot write the output"};
        }
        return status;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}: {}\n", tool.name, printable(error.what()));
        return exit_status_for(error);
    }
}

}  // namespace haof::cli
