# Settings that all of the project's targets share.

# Language level and warnings. Without -ffp-contract=off the compiler would fuse multiplications
# and additions on some processors only, and an event on a border could change class between them.
function(centmon_compile_options target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Header-only helpers that all parts use, and that are not installed.
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/core/internal)
  # Only what the public headers declare is visible outside a shared library.
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           -ffp-contract=off -fno-semantic-interposition)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    # GCC 12 sees overlapping copies in "literal" + std::string (GCC bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    # A host project that sets no build type still wants a table in under a second.
    target_compile_options(${target} PRIVATE -O3 -DNDEBUG)
  endif()
  if(CENTMON_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# The library centmon::<part>, from every source under src/ and the headers under include/.
#
# It is compiled once. The static centmon_<part> goes into the program and the Python module, which
# then need no other file of ours. The shared centmon_<part>_shared is what is installed.
function(centmon_library part)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  set(static centmon_${part})
  set(shared centmon_${part}_shared)
  add_library(${static} STATIC ${sources})
  add_library(${shared} SHARED $<TARGET_OBJECTS:${static}>)
  centmon_compile_options(${static})
  target_include_directories(${static} PRIVATE src)
  foreach(target ${static} ${shared})
    target_compile_features(${target} INTERFACE cxx_std_17)
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endforeach()

  if(NOT part STREQUAL core)
    target_link_libraries(${shared} PUBLIC centmon_core_shared)
  endif()
  target_link_libraries(${shared} PRIVATE $<TARGET_GENEX_EVAL:${static},$<TARGET_PROPERTY:${static},LINK_LIBRARIES>>)
  set(exports ${PROJECT_SOURCE_DIR}/tools/cmake/exports.map)
  target_link_options(${shared} PRIVATE LINKER:--version-script=${exports} LINKER:--exclude-libs,ALL)
  # Programs keep compiling against every later release, but a minor one may change the structs.
  set_target_properties(
    ${shared}
    PROPERTIES OUTPUT_NAME ${static} EXPORT_NAME ${part} LINKER_LANGUAGE CXX LINK_DEPENDS ${exports}
               VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
               INSTALL_RPATH $ORIGIN)

  if(BUILD_SHARED_LIBS)
    add_library(centmon::${part} ALIAS ${shared})
  else()
    add_library(centmon::${part} ALIAS ${static})
  endif()
  if(CENTMON_INSTALL)
    install(TARGETS ${shared} EXPORT centmon)
    install(DIRECTORY include/ TYPE INCLUDE)
  else()
    set_target_properties(${static} ${shared} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endfunction()
