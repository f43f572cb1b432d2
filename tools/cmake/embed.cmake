# Puts files into a library at build time.

set(CENTMON_JSROOT ${PROJECT_SOURCE_DIR}/build/setup/jsroot/jsroot.min.js
    CACHE FILEPATH "JSROOT's bundle, which tools/setup.sh fetches; without it there are no plots")
if(SKBUILD AND NOT EXISTS ${CENTMON_JSROOT})
  # Nobody runs the set-up before `pip install`.
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/tools/setup.sh jsroot)
endif()
# A glob, so that the build notices when the file appears.
file(GLOB jsroot_bundle CONFIGURE_DEPENDS ${CENTMON_JSROOT})
if(NOT jsroot_bundle)
  message(WARNING "No JSROOT at ${CENTMON_JSROOT}: the dashboard and the reports will have no "
                  "plots. tools/setup.sh fetches it.")
endif()

# Defines `std::string_view centmon::<name>(std::string_view path)` in the target. It gives the
# contents of the files that match the patterns, by their path from the project's root, and JSROOT
# as "jsroot.min.js". For any other path it gives an empty view.
#
# The assembler copies the bytes, which takes no time. Each file has a section that the linker keeps
# once, however many libraries of a program embed it.
function(centmon_embed target name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  set(sections "")
  set(lookups "")
  foreach(file IN LISTS files jsroot_bundle)
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${file})
    if(file STREQUAL jsroot_bundle)
      set(path jsroot.min.js)
    endif()
    string(MAKE_C_IDENTIFIER "centmon_file_${path}" symbol)
    string(APPEND sections "asm(R\"(
  .pushsection .rodata.${symbol},\"aG\",%progbits,${symbol},comdat
  .weak ${symbol}, ${symbol}_end
  .hidden ${symbol}, ${symbol}_end
${symbol}:
  .incbin \"${file}\"
${symbol}_end:
  .popsection)\");
extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${symbol}[], ${symbol}_end[];
")
    string(APPEND lookups "  if (path == \"${path}\") return {${symbol}, ${symbol}_end};\n")
  endforeach()

  set(source ${PROJECT_BINARY_DIR}/generated/${name}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT "#include <string_view>
@sections@
namespace centmon {
std::string_view @name@([[maybe_unused]] std::string_view path) {
@lookups@  return {};
}
}
")
  target_sources(${target} PRIVATE ${source})
  list(APPEND files ${jsroot_bundle})
  # Link-time optimisation would put two libraries' copies into one assembly file.
  set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS "${files}" COMPILE_OPTIONS -fno-lto)
endfunction()
