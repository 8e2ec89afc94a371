add_executable(serve_workload serve.cpp)
target_link_libraries(serve_workload PRIVATE haof_workloads)
set_target_properties(serve_workload PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
