target_sources(haof_lib PRIVATE
    edf.cpp
    feasibility.cpp)
