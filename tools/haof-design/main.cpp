// The entry point of haof-design, the workstation tool for analyses before deployment. Its commands
// explore task graphs, compare mitigation methods, and build soft-error models.

#include "cli/command_line.hpp"
#include "cli/rows.hpp"
#include "graphs/graph_commands.hpp"
#include "mitigation/mitigation_commands.hpp"
#include "soft_errors/soft_error_commands.hpp"

int main(int argc, char** argv) {
    using namespace haof;
    const Tool tool{
        "haof-design",
        "Analyses reliability before deployment",
        {},
        design::graph_commands() + design::mitigation_commands() + design::soft_error_commands()};
    return run_tool(tool, argc, argv);
}
