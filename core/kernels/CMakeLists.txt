include(CheckCXXSymbolExists)

# Every source in a path's folder is compiled with that path's options, and no other source is.
function(add_cpu_path folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(huff PRIVATE ${sources})
  set_source_files_properties(${sources} TARGET_DIRECTORY huff PROPERTIES COMPILE_OPTIONS "${ARGN}")
  if(ARGN MATCHES "(^|;)-m")  # Headers precompiled for other instructions do not serve.
    set_source_files_properties(${sources} TARGET_DIRECTORY huff PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

target_sources(huff PRIVATE dispatch.cpp)

# The compiler's own vectors for these word-sized loops are up to five times slower.
add_cpu_path(portable -fno-tree-vectorize)

# The compiler is asked, as in dispatch.cpp: the machine's name says nothing of a 32-bit system.
check_cxx_symbol_exists(__x86_64__ "" HUFF_IS_X86_64)
check_cxx_symbol_exists(__aarch64__ "" HUFF_IS_ARM64)

if(HUFF_IS_X86_64)
  # dispatch.cpp checks for each of these instruction sets but LZCNT, which comes with BMI2.
  set(avx2 -mavx2 -mbmi -mbmi2 -mlzcnt -mpopcnt)
  add_cpu_path(x86/avx2 ${avx2})
  add_cpu_path(x86/avx512 ${avx2} -mavx512f -mavx512cd -mavx512dq
    -mavx512bw -mavx512vl -mavx512vbmi -mavx512vbmi2 -mavx512vpopcntdq)
elseif(HUFF_IS_ARM64)
  add_cpu_path(arm/neon)
elseif(EMSCRIPTEN)
  add_cpu_path(wasm)
endif()
