haof_test(haofd LABEL process LIBRARIES dep::json
          FOLDER .)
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
