target_sources(haof_lib PRIVATE format.cpp)
target_sources(haof_lib PRIVATE decode.cpp suggest.cpp)
