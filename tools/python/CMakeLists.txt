find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_folder
                OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(pybind11 2.12 CONFIG REQUIRED HINTS ${pybind11_folder})

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
pybind11_add_module(_native NO_EXTRAS ${sources})
centmon_compile_options(_native)
# The bindings are glue: optimising them further costs minutes and gains nothing.
target_compile_options(_native PRIVATE -O1)
target_link_libraries(_native PRIVATE centmon_offline centmon_online)
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS _native DESTINATION centmon COMPONENT wheel)
  install(TARGETS centmon_program DESTINATION centmon/bin COMPONENT wheel)
  install(DIRECTORY ../sample DESTINATION centmon/share/centmon COMPONENT wheel)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/proto DESTINATION centmon/share/centmon COMPONENT wheel)
else()
  # The package as the wheel lays it out, for the tests: PYTHONPATH=build/python.
  set(package ${PROJECT_BINARY_DIR}/python/centmon)
  set_target_properties(_native PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} EXCLUDE_FROM_ALL ON)
  file(MAKE_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS centmon/*.py)
  foreach(file IN LISTS modules ITEMS ${PROJECT_BINARY_DIR}/bin)
    cmake_path(GET file FILENAME name)
    file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
  endforeach()
endif()
