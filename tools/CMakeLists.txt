add_subdirectory(common)

add_executable(haofctl)
haof_add_folder(haofctl haofctl)
haof_precompile(haofctl)
target_include_directories(haofctl PRIVATE haofctl)
target_link_libraries(haofctl PRIVATE
    haof_analysis haof_executor haof_html haof_ipc haof_status dep::curses dep::terminfo)
# These files only present results, and the board's package should stay small.
target_compile_options(haofctl PRIVATE -Os)

if(NOT CMAKE_CROSSCOMPILING)
    add_executable(haof-design)
    haof_add_folder(haof-design haof-design)
    haof_embed(haof-design generic_card haof-design/soft_errors/generic-65nm.lib)
    target_precompile_headers(haof-design REUSE_FROM haof_base)
    target_include_directories(haof-design PRIVATE haof-design)
    target_link_libraries(haof-design PRIVATE haof_board haof_design haof_html haof_worker)
endif()
