haof_test(edf SOURCES edf_test.cpp)
