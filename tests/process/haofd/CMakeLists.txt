haof_test(haofd LABEL process LIBRARIES haof_platform dep::json
          SOURCES containment_test.cpp injection_test.cpp lifecycle_test.cpp
                  redundancy_test.cpp scheduling_test.cpp)
target_compile_definitions(test_haofd PRIVATE
    HAOFCTL="$<TARGET_FILE:haofctl>" HAOFD="$<TARGET_FILE:haofd>")
target_compile_options(test_haofd PRIVATE -O0)
add_dependencies(test_haofd haofctl haofd)
