huff_add_pytest(deploy ${CMAKE_CURRENT_SOURCE_DIR})

# Needs `npm ci`, which `./run test` sees to.
find_program(NODE_PROGRAM node)
add_test(NAME deploy_kubernetes
  COMMAND ${NODE_PROGRAM} --test ${CMAKE_CURRENT_SOURCE_DIR}/kubernetes.test.js)
if(NOT NODE_PROGRAM OR NOT EXISTS ${PROJECT_SOURCE_DIR}/node_modules/kubernetes-models)
  set_tests_properties(deploy_kubernetes PROPERTIES DISABLED ON)
endif()
