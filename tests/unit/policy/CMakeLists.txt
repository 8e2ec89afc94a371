haof_test(policy SOURCES haof_plus_test.cpp properties_test.cpp random_system.cpp ../../support/optimum.cpp)
