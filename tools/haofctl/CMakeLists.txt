add_executable(haofctl
    arguments.cpp command_line.cpp configuration.cpp history_view.cpp main.cpp plan_file.cpp
    borrowed_clocks.cpp campaign.cpp rehearsal.cpp run_times.cpp
    perfetto.cpp recording.cpp scenario.cpp
    commands/calibrate.cpp
    commands/commands.cpp
    commands/compare.cpp
    commands/core.cpp
    commands/doctor.cpp
    commands/events.cpp
    commands/history.cpp
    commands/inject.cpp
    commands/plan.cpp
    commands/profile.cpp
    commands/simulate.cpp
    commands/status.cpp
    commands/tasks.cpp
    commands/wear.cpp
    output/json.cpp output/listings.cpp output/progress_bar.cpp output/rows.cpp output/table.cpp)
target_include_directories(haofctl PRIVATE .)
target_link_libraries(haofctl PRIVATE haof_platform haof_workloads dep::cli11 dep::json)
target_compile_definitions(haofctl PRIVATE HAOF_VERSION="${PROJECT_VERSION}")

# It runs once, so optimising CLI11 would only slow the build.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
