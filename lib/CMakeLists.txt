# Pure logic: no system call, clock read or global.
add_library(haof_lib STATIC)
target_include_directories(haof_lib PUBLIC .)
target_link_libraries(haof_lib PUBLIC dep::fmt dep::boost PRIVATE dep::eigen dep::toml)

add_subdirectory(text)
add_subdirectory(model)
add_subdirectory(schedule)
add_subdirectory(config)
add_subdirectory(policy)
add_subdirectory(control)
add_subdirectory(simulation)
add_subdirectory(trace)
add_subdirectory(calibration)
