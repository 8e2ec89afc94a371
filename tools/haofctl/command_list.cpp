// The list of haofctl's commands, from which main() makes the parser and the help.
#include "common/command_list.hpp"

#include "lifetime/lifetime_entry_points.hpp"

namespace haof::ctl {

std::vector<Command> all_commands() {
    // clang-format off
    return {
        status_command(),
        health_command(),
        top_command(),
        explain_command(),
        tasks_command(),
        jobs_command(),
        history_command(),
        events_command(),
        wear_command(),
        report_command(),
        metrics_command(),
        sql_command(),
        backup_command(),
        plan_command(),
        compare_command(),
        simulate_command(),
        lifetime_command(),
        profile_command(),
        inject_command(),
        calibrate_command(),
        import_command(),
        reload_command(),
        core_command(),
        flux_command(),
        doctor_command(),
    };
    // clang-format on
}

}  // namespace haof::ctl
