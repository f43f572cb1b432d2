# Settings that all of the project's targets share.

# Language level and warnings. Without -ffp-contract=off the compiler would fuse multiplications
# and additions on some processors only, and an event on a border could change class between them.
function(centmon_compile_options target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           -ffp-contract=off)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    # GCC 12 sees overlapping copies in "literal" + std::string (GCC bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  if(CENTMON_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# The library centmon::<part>, from every source under src/ and the headers under include/.
function(centmon_library part)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(centmon_${part} ${sources})
  add_library(centmon::${part} ALIAS centmon_${part})
  centmon_compile_options(centmon_${part})
  target_compile_features(centmon_${part} INTERFACE cxx_std_17)
  target_include_directories(
    centmon_${part}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
  install(TARGETS centmon_${part})
  install(DIRECTORY include/ TYPE INCLUDE)
endfunction()
