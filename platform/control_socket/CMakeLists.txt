target_sources(haof_platform PRIVATE address.cpp client.cpp protocol.cpp)
