# Read by find_package(huff). huff::c is a shared library and needs nothing else. huff::huff is
# static, so its users link its dependencies too.
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(ISAL QUIET MODULE)
list(POP_FRONT CMAKE_MODULE_PATH)
find_package(Threads QUIET)
find_package(ZLIB QUIET)

if(NOT TARGET huff::huff)
  include(${CMAKE_CURRENT_LIST_DIR}/huffTargets.cmake)
endif()

# The components are the two targets. With none named, either is enough, and CMake names a missing
# dependency when a target links huff::huff.
set(huff_c_FOUND FALSE)
set(huff_huff_FOUND FALSE)
if(TARGET huff::c)
  set(huff_c_FOUND TRUE)
endif()
if(ISAL_FOUND AND Threads_FOUND AND ZLIB_FOUND)
  set(huff_huff_FOUND TRUE)
endif()

if(huff_FIND_REQUIRED_c AND NOT huff_c_FOUND)
  set(huff_FOUND FALSE)
  set(huff_NOT_FOUND_MESSAGE "This installation was built without HUFF_BUILD_C.")
elseif(NOT huff_huff_FOUND AND (huff_FIND_REQUIRED_huff OR NOT huff_c_FOUND))
  set(huff_FOUND FALSE)
  set(huff_NOT_FOUND_MESSAGE
    "huff::huff needs ISA-L and zlib. On Debian, install libisal-dev and zlib1g-dev.")
endif()
