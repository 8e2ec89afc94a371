haof_test(linux SOURCES sysfs_test.cpp LIBRARIES haof_platform)
