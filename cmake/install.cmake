# `runtime` is what goes on a board. Nothing is installed under /etc, so that installing again
# cannot overwrite a configuration; the Debian package adds it as a conffile.
install(TARGETS haofd haofctl DESTINATION bin COMPONENT runtime)
install(FILES systemd/haof.toml systemd/haof.rules.yml DESTINATION share/haof COMPONENT runtime)
install(FILES LICENSE systemd/debian/copyright DESTINATION share/doc/haof COMPONENT runtime)
install(FILES README.md DESTINATION share/doc/haof COMPONENT runtime OPTIONAL)
install(DIRECTORY docs examples DESTINATION share/doc/haof USE_SOURCE_PERMISSIONS
        COMPONENT runtime PATTERN .gitignore EXCLUDE PATTERN mibench EXCLUDE PATTERN man EXCLUDE)
foreach(page haofctl.1 haof.toml.5 haofd.8)
    string(REGEX MATCH ".$" section ${page})
    install(FILES docs/man/${page} DESTINATION share/man/man${section} COMPONENT runtime)
endforeach()
foreach(program haofctl haofd)
    install(FILES systemd/haof.bash DESTINATION share/bash-completion/completions RENAME ${program}
            COMPONENT runtime)
endforeach()

# `design` is for a workstation. It has a folder of its own, so that both packages can be installed.
if(TARGET haof-design)
    install(TARGETS haof-design DESTINATION bin COMPONENT design OPTIONAL)
    install(FILES LICENSE README.md systemd/debian/copyright DESTINATION share/doc/haof-design
            COMPONENT design EXCLUDE_FROM_ALL)
    install(DIRECTORY docs examples DESTINATION share/doc/haof-design USE_SOURCE_PERMISSIONS
            COMPONENT design EXCLUDE_FROM_ALL
            PATTERN .gitignore EXCLUDE PATTERN mibench EXCLUDE PATTERN man EXCLUDE)
endif()

# The unit names programs by their whole path, and --prefix is known only when installing.
string(CONFIGURE [[
    file(READ "@PROJECT_SOURCE_DIR@/systemd/haofd.service" unit)
    string(REPLACE "/usr/" "${CMAKE_INSTALL_PREFIX}/" unit "${unit}")
    file(WRITE "@PROJECT_BINARY_DIR@/haofd.service" "${unit}")
]] write_unit @ONLY)
install(CODE "${write_unit}" COMPONENT runtime)
install(FILES ${PROJECT_BINARY_DIR}/haofd.service DESTINATION lib/systemd/system COMPONENT runtime)
