target_sources(haof_platform PRIVATE file_lock.cpp scheduling.cpp small_file.cpp)
