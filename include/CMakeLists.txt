# The header for resident tasks. It is the same on every architecture, so its package files go
# under share/ and find the header relative to themselves.
include(CMakePackageConfigHelpers)

add_library(haof_task INTERFACE)
add_library(haof::task ALIAS haof_task)
set_target_properties(haof_task PROPERTIES EXPORT_NAME task)
target_include_directories(haof_task INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:include>)

write_basic_package_version_file(haof-config-version.cmake
    COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
configure_file(haof-task.pc.in haof-task.pc @ONLY)

install(FILES haof/task.h DESTINATION include/haof COMPONENT development)
install(TARGETS haof_task EXPORT haof COMPONENT development)
install(EXPORT haof NAMESPACE haof:: FILE haof-config.cmake
        DESTINATION share/cmake/haof COMPONENT development)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/haof-config-version.cmake
        DESTINATION share/cmake/haof COMPONENT development)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/haof-task.pc
        DESTINATION share/pkgconfig COMPONENT development)
