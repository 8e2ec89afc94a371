# Each case compiles one include with the include path of one layer or program. The allowed ones
# show that the others fail for their direction alone.
function(haof_include_test target header verdict)
    add_test(NAME "layers: ${target} ${verdict} include ${header}"
             COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -x c++ -M -include ${header} /dev/null
                     "-I$<JOIN:$<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>,;-I>"
             COMMAND_EXPAND_LISTS)
    if(verdict STREQUAL cannot)
        set_tests_properties("layers: ${target} ${verdict} include ${header}" PROPERTIES
                             PASS_REGULAR_EXPRESSION "${header}.*(No such file|not found)")
    endif()
endfunction()

haof_include_test(haof_policy model/system.hpp can)
haof_include_test(haof_model policy/policy.hpp cannot)
haof_include_test(haof_board posix/clock.hpp can)
haof_include_test(haof_control posix/clock.hpp cannot)
haof_include_test(haof_executor worker/messages.hpp can)
haof_include_test(haof_worker executor/worker_pool.hpp cannot)
haof_include_test(haofctl analysis/lifetime/exact.hpp can)
haof_include_test(haofd analysis/lifetime/exact.hpp cannot)
haof_include_test(haofctl cli/table.hpp can)
haof_include_test(haofd cli/table.hpp cannot)
