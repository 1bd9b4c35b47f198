# setup.py builds this, and copies the module into the package.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

pybind11_add_module(huff_python MODULE NO_EXTRAS buffers.cpp files.cpp module.cpp)
target_include_directories(huff_python PRIVATE ..)
target_link_libraries(huff_python PRIVATE huff::huff)
# Only the module's entry point is exported, so another copy of the library cannot stand in.
target_link_options(huff_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(huff_python PROPERTIES OUTPUT_NAME _core)
# It only passes arguments on, and pybind11 compiles slowly with full optimisation.
target_compile_options(huff_python PRIVATE -O1)

install(TARGETS huff_python DESTINATION . COMPONENT python EXCLUDE_FROM_ALL)
