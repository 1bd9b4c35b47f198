#pragma once

#include <huff/cpu.hpp>

namespace huff {

#if defined(__x86_64__)
template <typename Loop>
[[gnu::target("bmi,bmi2"), gnu::flatten]] void call_compiled_for_bmi2(const Loop& loop) {
  loop();
}
#endif

// Calls `loop`, which is compiled a second time for BMI2: its shifts take their count from any
// register and leave the flags alone. Every path but the portable one implies BMI2.
template <typename Loop>
[[gnu::flatten]] void with_bmi2(const Loop& loop) {
#if defined(__x86_64__)
  if (active_cpu() != Cpu::portable) {
    call_compiled_for_bmi2(loop);
    return;
  }
#endif
  loop();
}

}  // namespace huff
