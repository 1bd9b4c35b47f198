# Each folder of tests here is one CTest test, so that they run side by side.
file(GLOB modules CONFIGURE_DEPENDS */test_*.py)
list(TRANSFORM modules REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME name)
  huff_add_pytest(blackbox_${name} ${folder})
  set_tests_properties(blackbox_${name} PROPERTIES LABELS blackbox)
endforeach()
