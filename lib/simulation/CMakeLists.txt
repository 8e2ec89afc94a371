target_sources(haof_lib PRIVATE modelled_board.cpp)
