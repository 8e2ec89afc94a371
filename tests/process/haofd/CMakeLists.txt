haof_test(haofd LABEL process LIBRARIES haof_platform dep::json
          SOURCES arming_test.cpp containment_test.cpp durability_test.cpp injection_test.cpp
                  isolation_test.cpp lifecycle_test.cpp monitoring_test.cpp once_test.cpp
                  program_path_test.cpp quarantine_test.cpp redundancy_test.cpp releases_test.cpp
                  reload_test.cpp reporting_test.cpp scheduling_test.cpp soak_test.cpp)
target_compile_definitions(test_haofd PRIVATE
    HAOFCTL="$<TARGET_FILE:haofctl>" HAOFD="$<TARGET_FILE:haofd>"
    HEAP_WATCH="$<TARGET_FILE:heap_watch>"
    BAD_DISK="$<TARGET_FILE:bad_disk>")
target_compile_options(test_haofd PRIVATE -O0)
add_dependencies(test_haofd bad_disk haofctl haofd heap_watch)

foreach(preloaded bad_disk heap_watch)
    add_library(${preloaded} MODULE ${preloaded}.c)
    target_compile_definitions(${preloaded} PRIVATE _GNU_SOURCE)
    # The daemon's tasks load them too.
    target_compile_options(${preloaded} PRIVATE -fno-sanitize=all)
    target_link_options(${preloaded} PRIVATE -fno-sanitize=all)
endforeach()
