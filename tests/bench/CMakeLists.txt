add_executable(haof-bench
    cases.cpp history.cpp main.cpp measure.cpp online_step.cpp paper.cpp quality.cpp
    simulator.cpp speed.cpp synthetic.cpp
    ../support/job_by_job_mttf.cpp ../support/optimum.cpp)
haof_precompile(haof-bench)
target_include_directories(haof-bench PRIVATE ..)
target_compile_definitions(haof-bench PRIVATE HAOF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(haof-bench PRIVATE haof_layers dep::benchmark dep::json)
set_target_properties(haof-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_compile_definitions(haof-bench PRIVATE HAOFCTL="$<TARGET_FILE:haofctl>")
add_dependencies(haof-bench haofctl)
add_subdirectory(lifetime)
add_subdirectory(design)
add_subdirectory(radiation)
haof_compile_by_folder(haof-bench)
add_subdirectory(overhead)
