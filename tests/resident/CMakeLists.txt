add_executable(serve_workload serve.cpp)
target_link_libraries(serve_workload PRIVATE haof_workloads)
add_executable(count_words ${PROJECT_SOURCE_DIR}/examples/resident/count_words.c)
target_link_libraries(count_words PRIVATE haof::task)
add_executable(probe_task probe.c)
target_link_libraries(probe_task PRIVATE haof::task)
set_target_properties(serve_workload count_words probe_task PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

add_test(NAME "resident: tasks speak the protocol and refuse malformed requests"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/protocol.sh ${PROJECT_BINARY_DIR}/tests)
add_test(NAME "resident: the installed header is found by CMake and pkg-config"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${PROJECT_BINARY_DIR})
