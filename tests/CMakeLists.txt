find_package(GTest REQUIRED)

# Builds every unit test program.
add_custom_target(unit_tests)

# huff_add_unit_tests(NAME SOURCE...): one GoogleTest program, run by CTest under the label "unit".
function(huff_add_unit_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE huff::huff GTest::gtest_main)
  # Test code gains nothing from deep optimisation, and GoogleTest compiles slowly with it.
  target_compile_options(${name} PRIVATE -O1)
  add_dependencies(unit_tests ${name})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit)
endfunction()

add_subdirectory(core)

if(HUFF_BUILD_PROGRAMS)
  add_subdirectory(api)
  add_subdirectory(blackbox)
  add_subdirectory(fuzz)
  add_subdirectory(service)
  add_subdirectory(web)
endif()
