find_package(GTest REQUIRED)

# Builds every unit test program.
add_custom_target(unit_tests)

# huff_add_unit_tests(NAME SOURCE...): one GoogleTest program, run by CTest under the label "unit".
function(huff_add_unit_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE huff::huff GTest::gtest_main)
  # Test code gains nothing from optimisation, and GoogleTest compiles slowly with it.
  target_compile_options(${name} PRIVATE -Og)
  add_dependencies(unit_tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit)
endfunction()

# Debian's pytest belongs to Debian's interpreter, whichever python3 is first on PATH.
set(HUFF_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, requests, jsonschema, yaml")

# huff_add_pytest(NAME FOLDER): the Python tests in a folder, run on the programs of this build.
function(huff_add_pytest name folder)
  add_test(NAME ${name} COMMAND ${HUFF_PYTHON} -B -m pytest -q ${folder})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT HUFF_BUILD_DIR=${PROJECT_BINARY_DIR}
    TIMEOUT 900)
endfunction()

add_subdirectory(core)

if(HUFF_BUILD_PROGRAMS)
  add_subdirectory(api)
  add_subdirectory(blackbox)
  add_subdirectory(deploy)
  add_subdirectory(fuzz)
  add_subdirectory(service)
  add_subdirectory(web)
  huff_add_pytest(loadtest ${CMAKE_CURRENT_SOURCE_DIR}/loadtest)
  if(HUFF_INSTALL)
    huff_add_pytest(packaging ${CMAKE_CURRENT_SOURCE_DIR}/packaging)
  endif()
endif()
