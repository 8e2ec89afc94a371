# Pure logic, with no system call, clock read or global variable. The lowest layer comes first.
haof_layer(base)
haof_layer(math       USES base          LIBRARIES dep::eigen)
haof_layer(parse      USES base          LIBRARIES dep::toml)
haof_layer(model      USES math parse)
haof_layer(schedule   USES model)
haof_layer(policy     USES schedule)
haof_layer(config     USES policy)
haof_layer(control    USES config)
haof_layer(simulation USES control)
haof_layer(analysis   USES control       LIBRARIES dep::eigen dep::highway)  # for haofctl only
haof_layer(design     USES config        LIBRARIES dep::eigen)  # for haof-design only

target_link_libraries(haof_base PUBLIC dep::fmt dep::boost)

# Highway includes this file again for each instruction set.
set_source_files_properties(analysis/lifetime/trial_kernels.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
