haof_test(linux SOURCES capacity_test.cpp flash_wear_test.cpp power_mode_test.cpp sysfs_test.cpp
          LIBRARIES haof_platform)
