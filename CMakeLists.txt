cmake_minimum_required(VERSION 3.25)
project(centmon VERSION 0.1.0 DESCRIPTION "Live collision centrality" LANGUAGES C CXX)

option(CENTMON_BUILD_TESTS "Build the tests" OFF)
option(CENTMON_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(tools/cmake/targets.cmake)
include(tools/cmake/schemas.cmake)
include(tools/cmake/embed.cmake)

add_subdirectory(core)
add_subdirectory(offline)
add_subdirectory(online)
add_subdirectory(tools)

if(CENTMON_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
