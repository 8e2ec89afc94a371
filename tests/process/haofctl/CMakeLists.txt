haof_test(haofctl LABEL process FOLDER . LIBRARIES dep::json)
target_compile_definitions(test_haofctl PRIVATE HAOFCTL="$<TARGET_FILE:haofctl>")
# The time goes in the program under test, so optimising these would only slow the build.
target_compile_options(test_haofctl PRIVATE -O0)
add_dependencies(test_haofctl haofctl)
