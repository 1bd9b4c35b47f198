find_package(GTest REQUIRED)
include(GoogleTest)

# Builds every unit test program.
add_custom_target(unit_tests)

# Holds the precompiled headers that the unit tests share.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(test_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(test_headers PUBLIC GTest::gtest_main)
# Test code gains nothing from optimisation, and GoogleTest compiles slowly with it.
target_compile_options(test_headers PUBLIC -Og)
target_precompile_headers(test_headers PRIVATE ${std_headers} <random> <gtest/gtest.h>)

# huff_add_unit_tests(NAME SOURCE...): one GoogleTest program. CTest runs each of its tests as
# NAME.Suite.Test under the label "unit", so that its summary shows the skipped ones.
function(huff_add_unit_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE huff::huff test_headers)
  target_precompile_headers(${name} REUSE_FROM test_headers)
  add_dependencies(unit_tests ${name})
  gtest_discover_tests(${name} TEST_PREFIX ${name}. NO_PRETTY_VALUES
    DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 PROPERTIES LABELS unit)
endfunction()

# Debian's pytest belongs to Debian's interpreter, whichever python3 is first on PATH.
set(HUFF_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, requests, jsonschema, yaml")

# huff_add_pytest(NAME FOLDER [ARGUMENT...]): the Python tests in a folder, run on the programs of
# this build. It counts as skipped if all of them are. Its cost makes CTest start it before the
# short unit tests, which then fill the last gaps.
function(huff_add_pytest name folder)
  add_test(NAME ${name} COMMAND ${HUFF_PYTHON} -B -m pytest -q ${folder} ${ARGN})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT HUFF_BUILD_DIR=${PROJECT_BINARY_DIR}
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped(, [0-9]+ deselected)? in "
    COST 60
    TIMEOUT 900)
endfunction()

add_subdirectory(core)

if(HUFF_BUILD_PROGRAMS)
  add_subdirectory(api)
  add_subdirectory(archive)
  add_subdirectory(blackbox)
  add_subdirectory(deploy)
  add_subdirectory(fuzz)
  add_subdirectory(grep)
  add_subdirectory(service)
  add_subdirectory(sizes)
  add_subdirectory(web)
  huff_add_pytest(loadtest ${CMAKE_CURRENT_SOURCE_DIR}/loadtest)
  if(HUFF_INSTALL)
    huff_add_pytest(packaging ${CMAKE_CURRENT_SOURCE_DIR}/packaging)
    if(HUFF_BUILD_C)
      huff_add_pytest(c_interface ${CMAKE_CURRENT_SOURCE_DIR}/ports/c)
    endif()
  endif()
endif()
