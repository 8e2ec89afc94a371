haof_test(calibration SOURCES fit_test.cpp trace_test.cpp LIBRARIES haof_platform)
