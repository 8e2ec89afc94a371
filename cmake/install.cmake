# `runtime` is what goes on a board. Nothing is installed under /etc, so that installing again
# cannot overwrite a configuration; the Debian package adds it as a conffile.
install(TARGETS haofd haofctl DESTINATION bin COMPONENT runtime)
install(FILES systemd/haof.toml DESTINATION share/haof COMPONENT runtime)
install(FILES LICENSE systemd/debian/copyright DESTINATION share/doc/haof COMPONENT runtime)
install(FILES README.md DESTINATION share/doc/haof COMPONENT runtime OPTIONAL)
install(DIRECTORY docs examples DESTINATION share/doc/haof USE_SOURCE_PERMISSIONS
        COMPONENT runtime PATTERN .gitignore EXCLUDE PATTERN mibench EXCLUDE)

# The unit names programs by their whole path, and --prefix is known only when installing.
string(CONFIGURE [[
    file(READ "@PROJECT_SOURCE_DIR@/systemd/haofd.service" unit)
    string(REPLACE "/usr/" "${CMAKE_INSTALL_PREFIX}/" unit "${unit}")
    file(WRITE "@PROJECT_BINARY_DIR@/haofd.service" "${unit}")
]] write_unit @ONLY)
install(CODE "${write_unit}" COMPONENT runtime)
install(FILES ${PROJECT_BINARY_DIR}/haofd.service DESTINATION lib/systemd/system COMPONENT runtime)
