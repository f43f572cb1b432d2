find_package(Boost 1.74 REQUIRED)
find_package(cppzmq 4.9 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)
find_package(ZLIB REQUIRED)
# Its CMake package would also ask for the web server and client that we do not use.
pkg_check_modules(prometheus REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-core)

centmon_library(online)
target_link_libraries(
  centmon_online
  PUBLIC centmon::core
  PRIVATE centmon::proto Boost::headers cppzmq fmt::fmt nlohmann_json::nlohmann_json
          PkgConfig::prometheus Threads::Threads tomlplusplus::tomlplusplus ZLIB::ZLIB)
include(page/page.cmake)
# Lets the compiler vectorise the comparisons that find an event's bin.
set_source_files_properties(src/monitor/histogram_filler.cpp src/monitor/outcomes.cpp
                            PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
