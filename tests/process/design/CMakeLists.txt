haof_test(design_commands LABEL process FOLDER . LIBRARIES dep::json)
target_compile_definitions(test_design_commands PRIVATE HAOF_DESIGN="$<TARGET_FILE:haof-design>")
# The time goes in the program under test, so optimising these would only slow the build.
target_compile_options(test_design_commands PRIVATE -O0)
add_dependencies(test_design_commands haof-design)
