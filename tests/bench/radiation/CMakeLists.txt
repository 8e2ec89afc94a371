target_sources(haof-bench PRIVATE ce_paper.cpp soft_errors.cpp)
target_link_libraries(haof-bench PRIVATE haof_design haof_html)
