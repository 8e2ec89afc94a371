haof_test(lifetime_commands LABEL process FOLDER . LIBRARIES dep::json)
target_compile_definitions(test_lifetime_commands PRIVATE HAOFCTL="$<TARGET_FILE:haofctl>")
target_compile_options(test_lifetime_commands PRIVATE -O0)
add_dependencies(test_lifetime_commands haofctl)
