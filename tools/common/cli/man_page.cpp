#include "cli/man_page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace haof::inline cli {
namespace {

constexpr std::string_view closing_sections = R"(.SH EXIT STATUS
0 done, 1 failed at run time, 2 bad usage or input, 3 no feasible plan.
.SH SEE ALSO
.BR haofd (8),
.BR haof.toml (5),
and the manual in
.IR /usr/share/doc/haof/docs .
)";

/// Escapes text so that roff prints it as it is, and it can be pasted into a shell.
std::string roff_escaped(std::string_view text) {
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char letter : text) {
        switch (letter) {
            case '-':
                escaped += "\\-";
                break;
            case '\\':
                escaped += "\\e";
                break;
            case '\'':
                escaped += "\\(aq";
                break;
            default:
                escaped += letter;
        }
    }
    return escaped;
}

std::string option_entries(std::span<const Option> options) {
    std::string text;
    for (const auto& [name, value, help, required] : options) {
        const std::string flag =
            name.starts_with('-') ? fmt::format("\\fB{}\\fR", roff_escaped(name)) : "";
        const std::string operand =
            value.empty() ? "" : fmt::format("\\fI{}\\fR", roff_escaped(value));
        text += fmt::format(".TP\n{}{}{}\n{}{}\n", flag, flag.empty() || operand.empty() ? "" : " ",
                            operand, roff_escaped(help), required ? " (required)" : "");
    }
    return text;
}

}  // namespace

std::string manual_page(const Tool& tool) {
    std::string title{tool.name};
    std::ranges::transform(title, title.begin(), [](char letter) { return std::toupper(letter); });
    std::string page = fmt::format(
        ".\\\" Written by {3} --manual.\n.TH {0} 1 \"\" haof \"User Commands\"\n"
        ".SH NAME\n{1} \\- {2}\n.SH SYNOPSIS\n.B {1}\n.I COMMAND\n.RI [ OPTION ...]\n"
        ".SH OPTIONS\n",
        title, roff_escaped(tool.name), roff_escaped(tool.summary), tool.name);
    page += option_entries(tool.common_options);
    page += option_entries({{{"--help", "", "Print the help, of a command too"},
                             {"--version", "", "Print the version"}}});
    page += ".SH COMMANDS\n";
    for (const Command& command : tool.commands) {
        page += fmt::format(".SS {}\n{}.\n{}.PP\n.EX\n{}\n.EE\n", roff_escaped(command.name),
                            roff_escaped(command.summary), option_entries(command.options),
                            roff_escaped(command.example));
    }
    return page.append(closing_sections);
}

}  // namespace haof::cli
