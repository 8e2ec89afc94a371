target_sources(haof_platform PRIVATE
    database.cpp run.cpp schema.cpp schema_scripts.cpp
    backlog.cpp damage.cpp inserter.cpp latest_records.cpp recorder.cpp retention.cpp
    run_marker.cpp wear_copy.cpp wear_keeper.cpp wear_table.cpp writer.cpp
    conditions.cpp metrics.cpp present.cpp read_jobs.cpp read_trends.cpp reader.cpp retrials.cpp
    selection.cpp)
target_link_libraries(haof_platform PRIVATE dep::sqlite dep::xxhash)
