haof_test(model SOURCES soft_errors_test.cpp wear_test.cpp)
