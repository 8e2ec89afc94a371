# A program of its own, as it needs real-time priority, two CPUs and other people's programs.
add_executable(haof-overhead EXCLUDE_FROM_ALL
    cost.cpp latency.cpp main.cpp ../measure.cpp ../../support/program.cpp)
target_include_directories(haof-overhead PRIVATE ../..)
target_compile_definitions(haof-overhead PRIVATE
    HAOF_SOURCE_DIR="${PROJECT_SOURCE_DIR}" HAOFD="$<TARGET_FILE:haofd>"
    HAOFCTL="$<TARGET_FILE:haofctl>" STOPWATCH="$<TARGET_FILE:stopwatch>")
target_compile_options(haof-overhead PRIVATE -O0)
target_link_libraries(haof-overhead PRIVATE haof_layers dep::benchmark dep::json)
set_target_properties(haof-overhead PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_dependencies(haof-overhead haofctl haofd stopwatch)

add_executable(stopwatch EXCLUDE_FROM_ALL stopwatch.c)
target_include_directories(stopwatch PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(stopwatch PRIVATE _GNU_SOURCE)
