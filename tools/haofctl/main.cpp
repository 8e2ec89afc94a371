// The entry point of haofctl, the command-line tool that inspects and controls haofd, and plans and
// measures without it. The same program also serves as a worker process or a built-in workload when
// `profile`, `inject` or `doctor` starts it under such a name.
#include "cli/command_line.hpp"
#include "common/command_list.hpp"
#include "worker/multicall.hpp"

int main(int argc, char** argv) {
    using namespace haof;
    if (const std::optional<int> status = run_multicall(argc, argv)) {
        return *status;
    }
    const Tool haofctl{
        "haofctl",
        "Inspects and steers haofd, and plans without a board",
        {{"--state-dir", "DIR", "The daemon's state folder, or a history file (/var/lib/haof)"},
         {"--socket", "PATH", "The daemon's control socket (DIR/haofd.sock)"}},
        ctl::all_commands()};
    return run_tool(haofctl, argc, argv);
}
