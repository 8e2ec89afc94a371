haof_test(policy SOURCES properties_test.cpp random_system.cpp)
