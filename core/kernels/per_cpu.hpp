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
[[gnu::target("bmi,bmi2"), gnu::flatten]] void call_compiled_for_bmi2(const Loop& loop) {
  loop();
}
#endif

// Calls `loop`, a scalar loop full of shifts. On x86 it is compiled a second time for BMI2, whose
// shifts take their count from any register. Every path there but the portable one implies BMI2.
template <typename Loop>
void on_active_cpu(const Loop& loop) {
#ifdef __x86_64__
  if (active_cpu() != Cpu::portable) {
    call_compiled_for_bmi2(loop);
    return;
  }
#endif
  call_compiled_for_any_cpu(loop);
}

}  // namespace huff::kernels
