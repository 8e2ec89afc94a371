set(random_problems ../../unit/design/random_problems.cpp)
add_library(haof_design_benchmarks OBJECT redundancy.cpp speed.cpp ${random_problems})
target_include_directories(haof_design_benchmarks PRIVATE ../..)
target_link_libraries(haof_design_benchmarks PUBLIC haof_design haof_posix PRIVATE dep::benchmark)
haof_compile_by_folder(haof_design_benchmarks)
target_link_libraries(haof-bench PRIVATE haof_design_benchmarks)

# Only tests/bench/design/against-pagmo builds this, so that nothing else needs pagmo.
find_library(HAOF_pagmo_LIBRARY pagmo)
if(HAOF_pagmo_LIBRARY)
    add_executable(haof-against-pagmo EXCLUDE_FROM_ALL against_pagmo.cpp ${random_problems})
    target_include_directories(haof-against-pagmo PRIVATE ../..)
    target_link_libraries(haof-against-pagmo PRIVATE
        haof_design ${HAOF_pagmo_LIBRARY} boost_serialization)
    set_target_properties(haof-against-pagmo PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
