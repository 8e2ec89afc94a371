add_executable(haofd
    admission.cpp
    control_server.cpp
    dispatch_thread.cpp
    host.cpp
    logbook.cpp
    main.cpp
    notify.cpp
    options.cpp
    requests.cpp
    service.cpp
    workshop.cpp)
target_link_libraries(haofd PRIVATE haof_platform haof_workloads dep::cli11)
target_compile_definitions(haofd PRIVATE HAOF_VERSION="${PROJECT_VERSION}")
