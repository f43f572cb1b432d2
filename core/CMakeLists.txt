find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt 9 REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(Threads REQUIRED)

centmon_library(core)
target_link_libraries(centmon_core PRIVATE centmon::proto Boost::headers Eigen3::Eigen fmt::fmt
                                           hwy::hwy Threads::Threads)
set_source_files_properties(src/version.cpp PROPERTIES COMPILE_DEFINITIONS
                                                       CENTMON_VERSION="${PROJECT_VERSION}")
# Lets the compiler vectorise the comparisons.
set_source_files_properties(src/classify/extension.cpp src/correct/corrector.cpp src/correct/operations.cpp
                            PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
# These two checks make the kernels' vector arithmetic 4 and 35 times slower. It keeps no state, and
# what it writes is read by code that has them.
set(vector_kernels src/kernels/parts/gamma_axes.cpp src/kernels/parts/normal_integral.cpp)
if(CMAKE_CXX_FLAGS MATCHES -fsanitize=address)
  set_source_files_properties(${vector_kernels} PROPERTIES COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
elseif(CMAKE_CXX_FLAGS MATCHES -fsanitize=thread)
  set_source_files_properties(${vector_kernels} PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
endif()
