# Needs Chromium, HAProxy and `npm ci`, which `./run test` sees to.
find_program(NODE_PROGRAM node)
find_program(CHROMIUM_PROGRAM chromium)
add_test(NAME web_page COMMAND ${NODE_PROGRAM} --test
  ${CMAKE_CURRENT_SOURCE_DIR}/archives.test.js
  ${CMAKE_CURRENT_SOURCE_DIR}/fetch.test.js
  ${CMAKE_CURRENT_SOURCE_DIR}/gzip.test.js
  ${CMAKE_CURRENT_SOURCE_DIR}/mishaps.test.js
  ${CMAKE_CURRENT_SOURCE_DIR}/page.test.js
  ${CMAKE_CURRENT_SOURCE_DIR}/surroundings.test.js)
set_tests_properties(web_page PROPERTIES COST 80
  ENVIRONMENT "HUFF_BUILD_DIR=${PROJECT_BINARY_DIR};HUFF_CHROMIUM=${CHROMIUM_PROGRAM}")
if(NOT NODE_PROGRAM OR NOT CHROMIUM_PROGRAM
    OR NOT EXISTS ${PROJECT_SOURCE_DIR}/node_modules/playwright-core)
  set_tests_properties(web_page PROPERTIES DISABLED ON)
endif()
