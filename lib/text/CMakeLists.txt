target_sources(haof_lib PRIVATE csv.cpp decode.cpp format.cpp suggest.cpp)
