haof_test(workloads SOURCES workloads_test.cpp LIBRARIES haof_workloads)
