cmake_minimum_required(VERSION 3.5)
project(consumer C)

find_package(haof 0.1 REQUIRED)
add_executable(by_cmake ../../../examples/resident/count_words.c)
target_link_libraries(by_cmake PRIVATE haof::task)
