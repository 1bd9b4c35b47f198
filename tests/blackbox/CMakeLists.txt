# Each folder of tests here is one CTest test, so that they run side by side.
file(GLOB modules CONFIGURE_DEPENDS */test_*.py)
list(TRANSFORM modules REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME name)
  huff_add_pytest(blackbox_${name} ${folder} -m "not test_data")
  set_tests_properties(blackbox_${name} PROPERTIES LABELS blackbox)
endforeach()

# Those that need HUFF_TEST_DATA stand apart, so that without it they show as skipped.
huff_add_pytest(blackbox_test_data ${CMAKE_CURRENT_SOURCE_DIR} -m test_data)
set_tests_properties(blackbox_test_data PROPERTIES LABELS blackbox)
