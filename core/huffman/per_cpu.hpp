#pragma once

#include <huff/cpu.hpp>

namespace huff {

template <typename Loop>
[[gnu::target("bmi,bmi2"), gnu::flatten]] void call_compiled_for_bmi2(const Loop& loop) {
  loop();
}

// Calls `loop`, which is compiled once for any CPU and once for BMI2, whose shifts take
// their count from any register. Every path but the portable one implies BMI2.
template <typename Loop>
[[gnu::flatten]] void on_active_cpu(const Loop& loop) {
  if (active_cpu() == Cpu::portable) {
    loop();
  } else {
    call_compiled_for_bmi2(loop);
  }
}

}  // namespace huff
