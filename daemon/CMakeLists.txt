add_executable(haofd
    admission.cpp
    control_server.cpp
    desk.cpp
    dispatch_thread.cpp
    doorway.cpp
    host.cpp
    logbook.cpp
    main.cpp
    metrics_server.cpp
    notify.cpp
    options.cpp
    phase_file.cpp
    reception.cpp
    service.cpp
    workshop.cpp)
target_link_libraries(haofd PRIVATE haof_platform haof_workloads dep::cli11)
target_compile_definitions(haofd PRIVATE HAOF_VERSION="${PROJECT_VERSION}")
