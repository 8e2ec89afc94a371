target_sources(haof_platform PRIVATE file_lock.cpp replace_file.cpp resolved_path.cpp
                                     scheduling.cpp small_file.cpp)
