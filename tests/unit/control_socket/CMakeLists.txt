haof_test(control_socket SOURCES client_test.cpp LIBRARIES haof_platform)
