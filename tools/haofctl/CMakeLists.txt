add_executable(haofctl
    configuration.cpp history_view.cpp listings.cpp main.cpp plan_file.cpp
    charts.cpp dashboard.cpp filter.cpp recorded_wear.cpp schedule_chart.cpp screen.cpp
    recorded_config.cpp remedies.cpp rt_app.cpp loose_json.cpp output_file.cpp
    borrowed_clocks.cpp campaign.cpp rehearsal.cpp run_times.cpp start_forecast.cpp
    perfetto.cpp recording.cpp scenario.cpp surroundings.cpp
    plan_details.cpp
    commands/backup.cpp
    commands/calibrate.cpp
    commands/commands.cpp
    commands/compare.cpp
    commands/core.cpp
    commands/doctor.cpp
    commands/events.cpp
    commands/explain.cpp
    commands/flux.cpp
    commands/health.cpp
    commands/history.cpp
    commands/import.cpp
    commands/inject.cpp
    commands/jobs.cpp
    commands/metrics.cpp
    commands/plan.cpp
    commands/profile.cpp
    commands/reload.cpp
    commands/report.cpp
    commands/simulate.cpp
    commands/sql.cpp
    commands/status.cpp
    commands/tasks.cpp
    commands/top.cpp
    commands/wear.cpp)
target_include_directories(haofctl PRIVATE .)
target_link_libraries(haofctl PRIVATE haof_cli haof_page haof_workloads dep::curses dep::terminfo)
# These only present results, and the board's package should stay small.
target_compile_options(haofctl PRIVATE -Os)
add_subdirectory(lifetime)
