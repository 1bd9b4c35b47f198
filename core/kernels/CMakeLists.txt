# Every source in a path's folder is compiled with that path's options, and no other source is.
function(add_cpu_path folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(huff PRIVATE ${sources})
  set_source_files_properties(${sources} TARGET_DIRECTORY huff PROPERTIES COMPILE_OPTIONS "${ARGN}")
endfunction()

target_sources(huff PRIVATE dispatch.cpp)

# The compiler's own vectors for these word-sized loops are up to five times slower.
add_cpu_path(portable -fno-tree-vectorize)

# dispatch.cpp checks for each of these instruction sets.
set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
add_cpu_path(x86/avx2 ${avx2})
add_cpu_path(x86/avx512 ${avx2}
  -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl -mavx512vbmi -mavx512vbmi2 -mavx512vpopcntdq)
