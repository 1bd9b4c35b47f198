#pragma once

namespace huff {

// Call after each use of ISA-L's checksums. In version 2.30 they return with the upper halves of
// the vector registers in use, which slows all later SSE code, the caller's too.
inline void clear_upper_halves() {
  if (__builtin_cpu_supports("avx")) {
    asm volatile("vzeroupper");
  }
}

}  // namespace huff
