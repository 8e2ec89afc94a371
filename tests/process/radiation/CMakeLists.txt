haof_test(soft_errors LABEL process FOLDER . LIBRARIES dep::json)
target_compile_definitions(test_soft_errors PRIVATE HAOF_DESIGN="$<TARGET_FILE:haof-design>"
    HAOFCTL="$<TARGET_FILE:haofctl>" HAOFD="$<TARGET_FILE:haofd>")
target_compile_options(test_soft_errors PRIVATE -O0)
add_dependencies(test_soft_errors haof-design haofctl haofd)
