haof_test(text SOURCES format_test.cpp)
