haof_test(policy SOURCES haof_plus_test.cpp properties_test.cpp random_system.cpp spread_test.cpp
                         voltage_test.cpp ../../support/optimum.cpp)
if(CMAKE_CROSSCOMPILING)
    target_compile_definitions(test_policy PRIVATE HAOF_UNDER_EMULATOR)
endif()
