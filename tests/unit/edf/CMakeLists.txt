haof_test(edf SOURCES alarm_heap_test.cpp edf_test.cpp)
