# Debian's pytest belongs to Debian's interpreter, whichever python3 is first on PATH.
set(HUFF_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with pytest, requests and jsonschema")

# Each folder of tests here is one CTest test, so that they run side by side.
file(GLOB modules CONFIGURE_DEPENDS */test_*.py)
list(TRANSFORM modules REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME name)
  add_test(NAME blackbox_${name} COMMAND ${HUFF_PYTHON} -B -m pytest -q ${folder})
  set_tests_properties(blackbox_${name} PROPERTIES
    LABELS blackbox
    ENVIRONMENT HUFF_BUILD_DIR=${PROJECT_BINARY_DIR}
    TIMEOUT 900)
endforeach()
