# Everything that touches the world, behind small interfaces.
add_library(haof_platform STATIC)
target_include_directories(haof_platform PUBLIC .)
target_link_libraries(haof_platform PUBLIC haof_lib Threads::Threads)

add_subdirectory(profiles)
add_subdirectory(history)
add_subdirectory(control_socket)
add_subdirectory(posix)
add_subdirectory(linux)
add_subdirectory(process)
