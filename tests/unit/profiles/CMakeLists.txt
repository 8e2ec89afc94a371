haof_test(profiles SOURCES load_test.cpp LIBRARIES haof_platform)
