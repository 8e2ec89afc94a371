haof_test(workloads SOURCES confinement_test.cpp workloads_test.cpp LIBRARIES haof_workloads)
