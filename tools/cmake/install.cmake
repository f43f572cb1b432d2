# What `cmake --install` and the Debian package hold besides the targets' own files.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/centmon)

# The shared libraries keep their dependencies to themselves, so the package needs to find none.
install(EXPORT centmon NAMESPACE centmon:: FILE centmon-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(centmon-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES tools/cmake/centmon-config.cmake ${PROJECT_BINARY_DIR}/centmon-config-version.cmake
        DESTINATION ${package_folder})

# Relative to the file, so that the installed tree can be moved.
file(RELATIVE_PATH up /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
string(REGEX REPLACE "/$" "" up ${up})
foreach(part IN LISTS centmon_parts)
  set(requires centmon-core)
  if(part STREQUAL core)
    set(requires "")
  endif()
  configure_file(tools/cmake/centmon.pc.in centmon-${part}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/centmon-${part}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

install(DIRECTORY proto tools/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/centmon)
install(DIRECTORY tools/packaging/ DESTINATION ${CMAKE_INSTALL_DATADIR}/centmon/deploy)
install(DIRECTORY docs/ TYPE DOC)

# Only the Debian package puts files outside the prefix.
install(FILES tools/packaging/centmon.toml DESTINATION /etc/centmon COMPONENT system EXCLUDE_FROM_ALL)
install(FILES tools/packaging/centmon.service DESTINATION lib/systemd/system COMPONENT system EXCLUDE_FROM_ALL)
install(FILES tools/packaging/centmon.sysusers DESTINATION lib/sysusers.d RENAME centmon.conf COMPONENT system
        EXCLUDE_FROM_ALL)
file(WRITE ${PROJECT_BINARY_DIR}/debian/postinst
     "#!/bin/sh\nset -e\nif command -v systemd-sysusers >/dev/null; then systemd-sysusers centmon.conf; fi\n")
file(WRITE ${PROJECT_BINARY_DIR}/debian/conffiles "/etc/centmon/centmon.toml\n")
file(WRITE ${PROJECT_BINARY_DIR}/debian/triggers "activate-noawait ldconfig\n")

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} centmon ALL / ${PROJECT_BINARY_DIR} centmon system /)
set(CPACK_PACKAGE_CONTACT "The centmon developers")
set(CPACK_PACKAGE_DESCRIPTION "The centmon program and daemon, their libraries, and the headers.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst triggers)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${PROJECT_BINARY_DIR}/debian/)
include(CPack)
