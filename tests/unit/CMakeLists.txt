add_subdirectory(text)
add_subdirectory(model)
add_subdirectory(schedule)
add_subdirectory(workloads)
