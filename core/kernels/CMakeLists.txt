target_sources(huff PRIVATE
  avx2/kernels.cpp
  avx512/kernels.cpp
  dispatch.cpp
  portable/kernels.cpp)

# Only these two files may use instructions beyond x86-64's baseline. dispatch.cpp checks for each.
set(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512vl -mavx512vbmi -mavx512vbmi2 -mavx512vpopcntdq)
foreach(cpu avx2 avx512)
  set_source_files_properties(${cpu}/kernels.cpp TARGET_DIRECTORY huff
    PROPERTIES COMPILE_OPTIONS "${${cpu}}")
endforeach()

# The compiler's own vectors for these word-sized loops are up to five times slower.
set_source_files_properties(portable/kernels.cpp TARGET_DIRECTORY huff
  PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
