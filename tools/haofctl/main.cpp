#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "command_line.hpp"
#include "commands/commands.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"
#include "workloads/understudy.hpp"

int main(int argc, char** argv) {
    using namespace haof;
    if (const std::optional<int> status = run_as_understudy(argc, argv)) {
        return *status;
    }
    try {
        const std::vector<ctl::Command> commands = ctl::all_commands();
        const auto invocation = ctl::parse_command_line(commands, argc, argv);
        const int status = invocation ? invocation->command.run(invocation->arguments) : 0;
        if (std::fflush(stdout) != 0) {
            throw std::system_error{errno, std::generic_category(), "cannot write the output"};
        }
        return status;
    } catch (const std::exception& error) {
        fmt::print(stderr, "haofctl: {}\n", printable(error.what()));
        return exit_status_for(error);
    }
}
