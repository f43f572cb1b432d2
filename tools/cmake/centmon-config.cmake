# find_package(centmon) gives the targets centmon::core, centmon::offline and centmon::online.
include(${CMAKE_CURRENT_LIST_DIR}/centmon-targets.cmake)

foreach(part IN LISTS centmon_FIND_COMPONENTS)
  if(TARGET centmon::${part})
    set(centmon_${part}_FOUND TRUE)
  elseif(centmon_FIND_REQUIRED_${part})
    set(centmon_FOUND FALSE)
    set(centmon_NOT_FOUND_MESSAGE "centmon has no part named ${part}")
  endif()
endforeach()
