add_test(NAME "package: the unit uses only what systemd 229 knows"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/old_systemd.sh ${PROJECT_SOURCE_DIR}/systemd/haofd.service)
add_test(NAME "package: the manual pages and the completion follow the programs"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manuals.sh ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:haofctl>)
# A sanitized workload is too slow for the examples' worst cases.
if(NOT HAOF_SANITIZE)
    add_test(NAME "package: every example runs"
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/examples.sh ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:haofctl>)
    add_test(NAME "package: the manual shows what the commands print"
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/transcripts.sh ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:haofctl>)
endif()
add_test(NAME "package: the manual lists the events, keys and metrics of the code"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/lists.sh ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:haofctl>)
add_test(NAME "package: the links in the manual resolve"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/links.sh ${PROJECT_SOURCE_DIR})
add_test(NAME "package: the commands in the manual work"
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/commands.sh ${PROJECT_SOURCE_DIR} $<TARGET_FILE_DIR:haofctl>)
