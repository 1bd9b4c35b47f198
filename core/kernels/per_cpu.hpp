#pragma once

#include <huff/cpu.hpp>

namespace huff::kernels {

// A function of its own, since Clang refuses to flatten one that calls code for another target.
template <typename Loop>
[[gnu::flatten]] void call_compiled_for_any_cpu(const Loop& loop) {
  loop();
}

#ifdef __x86_64__
template <typename Loop>
[[gnu::target("avx2,bmi,bmi2,lzcnt,popcnt"), gnu::flatten]] void call_compiled_for_avx2(
    const Loop& loop) {
  loop();
}
#endif

// Calls `loop`, which is plain C++. On x86 it is compiled a second time for AVX2 and for BMI2,
// whose shifts take their count from any register. Every path there but the portable one has both.
template <typename Loop>
void on_active_cpu(const Loop& loop) {
#ifdef __x86_64__
  if (active_cpu() != Cpu::portable) {
    call_compiled_for_avx2(loop);
    return;
  }
#endif
  call_compiled_for_any_cpu(loop);
}

}  // namespace huff::kernels
