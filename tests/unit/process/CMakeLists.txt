haof_test(process LIBRARIES haof_platform SOURCES command_time_test.cpp user_files_test.cpp)
