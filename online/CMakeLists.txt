find_package(Boost 1.74 REQUIRED)
find_package(cppzmq 4.9 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus 3.3 REQUIRED)

centmon_library(online)
target_link_libraries(
  centmon_online
  PUBLIC centmon::core
  PRIVATE centmon::proto Boost::headers cppzmq fmt::fmt nlohmann_json::nlohmann_json
          Threads::Threads tomlplusplus::tomlplusplus)
# Lets the compiler vectorise the comparisons that find an event's bin.
set_source_files_properties(src/monitor/histogram_filler.cpp PROPERTIES COMPILE_OPTIONS
                                                                        -fno-trapping-math)
