#include <atomic>
#include <cstdlib>
#include <string>

#include <huff/cpu.hpp>
#include <huff/error.hpp>

namespace huff {
namespace {

bool has_avx2() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

bool has_avx512() { return has_avx2() && __builtin_cpu_supports("avx512vbmi2"); }

std::atomic<int> selected{-1};

}  // namespace

std::string_view name(Cpu cpu) {
  return cpu == Cpu::avx512 ? "avx512" : cpu == Cpu::avx2 ? "avx2" : "portable";
}

std::vector<Cpu> supported_cpus() {
  std::vector<Cpu> cpus = {Cpu::portable};
  if (has_avx2()) {
    cpus.push_back(Cpu::avx2);
  }
  if (has_avx512()) {
    cpus.push_back(Cpu::avx512);
  }
  return cpus;
}

void select_cpu(Cpu cpu) { selected = static_cast<int>(cpu); }

Cpu active_cpu() {
  if (selected < 0) {
    const char* wanted = std::getenv("HUFF_CPU");
    for (const Cpu cpu : supported_cpus()) {
      if (wanted == nullptr || name(cpu) == wanted) {
        select_cpu(cpu);
      }
    }
    if (selected < 0) {
      throw Error(ErrorCode::bad_parameter, "HUFF_CPU names no path that this CPU can run");
    }
  }
  return static_cast<Cpu>(selected.load());
}

}  // namespace huff
