#pragma once

namespace huff::kernels {

// Call after each use of ISA-L's checksums. On x86, those of version 2.30 return with the upper
// halves of the vector registers in use, which slows all later SSE code, the caller's too.
inline void after_isal() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx")) {
    // The clobbers matter where a user builds the library with -mavx.
    asm volatile("vzeroupper" ::
                     : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8",
                       "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
  }
#endif
}

}  // namespace huff::kernels
