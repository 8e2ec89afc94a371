haof_test(history SOURCES bit_flip_test.cpp history_test.cpp lasting_test.cpp recorder_test.cpp
                          reporting_test.cpp
          LIBRARIES haof_platform)
