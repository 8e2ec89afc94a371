target_sources(haof_lib PRIVATE hotspot.cpp tegrastats.cpp)
