# The examples, as a project of their own that uses an installed centmon:
#   cmake -S tools/examples -B examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build examples
cmake_minimum_required(VERSION 3.16)
project(centmon_examples LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)

if(NOT TARGET centmon::core)
  find_package(centmon 0.1 REQUIRED)
endif()

add_executable(classify classify.cpp)
target_link_libraries(classify PRIVATE centmon::core)

add_executable(monitor monitor.c)
target_link_libraries(monitor PRIVATE centmon::online)

add_executable(publisher_task publisher_task.cpp)
target_link_libraries(publisher_task PRIVATE centmon::online)

add_executable(embedded_daemon embedded_daemon.cpp)
target_link_libraries(embedded_daemon PRIVATE centmon::online)
