# Read by find_package(huff). The library is static, so its users link its dependencies too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)

# Not find_dependency(), which on failure would return with the caller's module path changed.
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(ISAL QUIET MODULE)
list(POP_FRONT CMAKE_MODULE_PATH)
if(NOT ISAL_FOUND)
  set(huff_FOUND FALSE)
  set(huff_NOT_FOUND_MESSAGE "huff needs ISA-L. On Debian, install libisal-dev.")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/huffTargets.cmake)
