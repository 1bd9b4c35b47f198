# The npm package, laid out in package/ of the build folder. `./run js` adds its types and packs it.
set(package ${PROJECT_BINARY_DIR}/package)

add_executable(huff_wasm exports.cpp)
target_link_libraries(huff_wasm PRIVATE huff::huff)
set(exports _malloc _free _new_encoder _new_decoder _huff_stream_write _huff_stream_finish
  _huff_stream_free _new_dictionary _huff_dictionary_id _huff_dictionary_free
  _huff_status_name _huff_last_error)
list(JOIN exports , exports)
# A bare module, which wasm.js loads: Emscripten's own loader is no ES module that Node can run.
target_link_options(huff_wasm PRIVATE
  --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sEXPORTED_FUNCTIONS=${exports})
set_target_properties(huff_wasm PROPERTIES
  OUTPUT_NAME huff
  SUFFIX .wasm)

set(embed ${PROJECT_SOURCE_DIR}/scripts/embed-wasm.js)
set_target_properties(huff_wasm PROPERTIES LINK_DEPENDS ${embed})
add_custom_command(TARGET huff_wasm POST_BUILD
  COMMAND node ${embed} $<TARGET_FILE:huff_wasm> ${package}/binary.js
  VERBATIM)

configure_file(package.json.in ${package}/package.json @ONLY)
file(GLOB files CONFIGURE_DEPENDS *.js README.md)
foreach(file IN LISTS files)
  configure_file(${file} ${package} COPYONLY)
endforeach()
