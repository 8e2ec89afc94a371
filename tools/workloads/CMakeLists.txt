add_library(haof_workloads STATIC
    bitcount.cpp
    blowfish.cpp
    confinement.cpp
    crc.cpp
    dijkstra.cpp
    inputs.cpp
    jpeg.cpp
    patricia.cpp
    pi.cpp
    qsort.cpp
    sha.cpp
    stringsearch.cpp
    susan.cpp
    workloads.cpp)
target_include_directories(haof_workloads PUBLIC ..)
target_link_libraries(haof_workloads PRIVATE haof::task dep::fmt dep::jpeg dep::xxhash)
