find_package(CLI11 2.1 REQUIRED)
find_package(cppzmq 4.9 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(spdlog 1.10 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.cpp bench/*.cpp)
add_executable(centmon_program ${sources})
centmon_compile_options(centmon_program)
centmon_embed(centmon_program bridge_file tools/cli/bridge/*.C)
set_target_properties(centmon_program PROPERTIES OUTPUT_NAME centmon RUNTIME_OUTPUT_DIRECTORY
                                                                     ${PROJECT_BINARY_DIR}/bin)
target_include_directories(centmon_program PRIVATE .)
target_link_libraries(centmon_program PRIVATE centmon::offline centmon::online centmon::proto spdlog::spdlog
                                              CLI11::CLI11 cppzmq fmt::fmt hwy::hwy nlohmann_json::nlohmann_json)
# Optimising the command-line parser would double its compile time for nothing.
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
if(BUILD_SHARED_LIBS)
  set_target_properties(centmon_program PROPERTIES INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})
endif()
install(TARGETS centmon_program)

set(completion ${CMAKE_CURRENT_BINARY_DIR}/completions/centmon)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/completions)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET centmon_program POST_BUILD COMMAND centmon_program completion > ${completion})
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

# `centmon demo` finds the sample at the same place beside the program, built or installed.
file(COPY sample DESTINATION ${PROJECT_BINARY_DIR}/share/centmon)
install(DIRECTORY sample DESTINATION share/centmon)

if(CENTMON_BUILD_PYTHON)
  add_subdirectory(python)
endif()
