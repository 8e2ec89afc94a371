target_sources(haof_lib PRIVATE format.cpp)
