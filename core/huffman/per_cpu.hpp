#pragma once

#include <huff/cpu.hpp>

namespace huff {

#if defined(__x86_64__)
template <typename Loop>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] void call_compiled_for_avx2(const Loop& loop) {
  loop();
}
#endif

// Calls `loop`, which is compiled once for any CPU and once for AVX2 with BMI2, whose shifts take
// their count from any register. Every path but the portable one implies both.
template <typename Loop>
[[gnu::flatten]] void on_active_cpu(const Loop& loop) {
#if defined(__x86_64__)
  if (active_cpu() != Cpu::portable) {
    call_compiled_for_avx2(loop);
    return;
  }
#endif
  loop();
}

}  // namespace huff
