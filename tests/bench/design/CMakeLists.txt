add_library(haof_crew STATIC ../../../tools/haof-design/graphs/threads.cpp
                             ../../unit/design/random_problems.cpp)
target_include_directories(haof_crew PUBLIC ../.. ../../../tools/haof-design)
target_link_libraries(haof_crew PUBLIC haof_design)
add_library(haof_design_benchmarks OBJECT redundancy.cpp speed.cpp)
target_link_libraries(haof_design_benchmarks PRIVATE haof_crew dep::benchmark)
haof_compile_by_folder(haof_design_benchmarks)
target_link_libraries(haof-bench PRIVATE haof_design_benchmarks haof_crew)

# Only tests/bench/design/against-pagmo builds this, so that nothing else needs pagmo.
find_library(HAOF_pagmo_LIBRARY pagmo)
if(HAOF_pagmo_LIBRARY)
    add_executable(haof-against-pagmo EXCLUDE_FROM_ALL against_pagmo.cpp)
    target_link_libraries(haof-against-pagmo PRIVATE
        haof_crew ${HAOF_pagmo_LIBRARY} boost_serialization)
    set_target_properties(haof-against-pagmo PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
