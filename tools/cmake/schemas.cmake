# The C++ classes of the schemas in proto/, as the target centmon::proto.

# From version 22 on, only Protobuf's own package knows that Abseil must be linked too.
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  find_package(Protobuf 3.15 REQUIRED)
endif()

set(schema_root ${PROJECT_SOURCE_DIR}/proto)
set(generated_root ${PROJECT_BINARY_DIR}/generated)
file(GLOB schemas CONFIGURE_DEPENDS RELATIVE ${schema_root} ${schema_root}/centmon/v1/*.proto)
file(MAKE_DIRECTORY ${generated_root})

list(TRANSFORM schemas PREPEND ${schema_root}/ OUTPUT_VARIABLE schema_files)
list(TRANSFORM schemas PREPEND ${generated_root}/ OUTPUT_VARIABLE generated)
list(TRANSFORM generated REPLACE "\\.proto$" ".pb.cc" OUTPUT_VARIABLE generated_sources)
list(TRANSFORM generated REPLACE "\\.proto$" ".pb.h" OUTPUT_VARIABLE generated_headers)

add_custom_command(
  OUTPUT ${generated_sources} ${generated_headers}
  COMMAND protobuf::protoc -I ${schema_root} --cpp_out ${generated_root} ${schema_files}
  DEPENDS ${schema_files}
  COMMENT "Compiling the Protobuf schemas"
  VERBATIM)

add_library(centmon_proto STATIC EXCLUDE_FROM_ALL ${generated_sources})
add_library(centmon::proto ALIAS centmon_proto)
set_target_properties(centmon_proto PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(centmon_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated_root}>)
target_link_libraries(centmon_proto PUBLIC protobuf::libprotobuf)
