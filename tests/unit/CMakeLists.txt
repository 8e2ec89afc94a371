# Each folder tests the layer of its name, in lib/ or platform/.
foreach(layer base parse model schedule policy config posix files board process workloads executor
              history status ipc)
    haof_test(${layer} FOLDER ${layer})
endforeach()
foreach(part calibration lifetime logs)
    haof_test(${part} FOLDER analysis/${part})
endforeach()
target_sources(test_model PRIVATE ../support/job_by_job_mttf.cpp)
target_sources(test_policy PRIVATE ../support/optimum.cpp)

if(NOT CMAKE_CROSSCOMPILING)
    haof_test(design FOLDER design LIBRARIES haof_design)
endif()
