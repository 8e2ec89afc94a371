target_sources(haof_platform PRIVATE
    capacity.cpp
    clocks.cpp
    cpus.cpp
    detect.cpp
    frequency.cpp
    flash_wear.cpp
    instruments.cpp
    linux_board.cpp
    machine_settings.cpp
    policies.cpp
    power_mode.cpp
    preconditions.cpp
    real_time.cpp
    sensors.cpp)
target_link_libraries(haof_platform PRIVATE dep::cpupower)
