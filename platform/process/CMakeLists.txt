target_sources(haof_platform PRIVATE
    account.cpp
    answer_line.cpp
    bit_flip.cpp
    bombardment.cpp
    child.cpp
    command_time.cpp
    crew.cpp
    deferred_closer.cpp
    gate.cpp
    injector.cpp
    input_reader.cpp
    messages.cpp
    process_executor.cpp
    process_status.cpp
    process_tree.cpp
    publisher.cpp
    readiness.cpp
    resident.cpp
    result.cpp
    spawn.cpp
    task_files.cpp
    user_rights.cpp
    vigil.cpp
    worker.cpp
    worker_cgroup.cpp
    worker_spec.cpp)
target_link_libraries(haof_platform PRIVATE dep::xxhash)
