target_sources(haof_platform PRIVATE
    backlog.cpp database.cpp reader.cpp recorder.cpp run.cpp schema.cpp writer.cpp)
target_link_libraries(haof_platform PRIVATE dep::sqlite)
