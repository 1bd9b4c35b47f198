# A static Boost.URL, where there is one, spares huffd a dependency on one release of Boost.
if(NOT DEFINED Boost_USE_STATIC_LIBS)
  set(Boost_USE_STATIC_LIBS ON)
  find_package(Boost 1.81 CONFIG QUIET COMPONENTS url)
  set(Boost_USE_STATIC_LIBS ${Boost_url_FOUND})
endif()
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS url)
find_package(nlohmann_json REQUIRED)
find_package(prometheus-cpp CONFIG REQUIRED)

file(GLOB_RECURSE web_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} web/*)
set(embedded openapi.json ${web_files})
add_custom_command(OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=embedded_files.cpp "-DFILES=${embedded}"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/embed_files.cmake
  DEPENDS embed_files.cmake ${embedded}
  VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(huff_api STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
target_include_directories(huff_api PUBLIC include PRIVATE .)
target_precompile_headers(huff_api PRIVATE ${std_headers} <chrono>)
target_link_libraries(huff_api
  PUBLIC huff::huff huff_archive huff_standard
  PRIVATE huff_report Boost::url nlohmann_json::nlohmann_json prometheus-cpp::core)
