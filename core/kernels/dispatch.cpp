#include <array>
#include <atomic>
#include <cstdlib>
#include <string>

#include <huff/cpu.hpp>
#include <huff/error.hpp>

#include "kernels/kernels.hpp"

namespace huff {
namespace {

bool runs_anywhere() { return true; }

#ifdef __x86_64__
bool has_avx2() {
  // A caller's static initialiser may get here before the compiler's own.
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}

bool has_avx512() {
  return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
         __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
         __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vpopcntdq");
}
#endif

// In the order of the enumeration.
constexpr std::array<std::string_view, 4> kNames = {"portable", "avx2", "avx512", "neon"};

struct Path {
  Cpu cpu;
  bool (*is_supported)();
  const kernels::Kernels* kernels;
};

// The paths of this build, slowest first.
constexpr std::array kPaths = {
#ifdef __wasm_simd128__
    // An engine runs a module whole or not at all, so there is nothing to choose.
    Path{Cpu::portable, &runs_anywhere, &kernels::kWasm},
#else
    Path{Cpu::portable, &runs_anywhere, &kernels::kPortable},
#endif
#ifdef __x86_64__
    Path{Cpu::avx2, &has_avx2, &kernels::kAvx2},
    Path{Cpu::avx512, &has_avx512, &kernels::kAvx512},
#endif
#ifdef __aarch64__
    Path{Cpu::neon, &runs_anywhere, &kernels::kNeon},
#endif
};

std::atomic<const Path*> selected{nullptr};

[[noreturn]] void refuse(const std::string& wanted) {
  std::string detail = wanted + " is no code path that this CPU can run; it has";
  for (const Cpu cpu : supported_cpus()) {
    detail.append(cpu == Cpu::portable ? " " : ", ").append(name(cpu));
  }
  throw Error(ErrorCode::bad_parameter, detail);
}

const Path& path_of(Cpu cpu) {
  for (const Path& path : kPaths) {
    if (path.cpu == cpu && path.is_supported()) {
      return path;
    }
  }
  refuse(std::string(name(cpu)));
}

const Path& default_path() {
  const std::vector<Cpu> cpus = supported_cpus();
  const char* wanted = std::getenv("HUFF_CPU");
  if (wanted == nullptr || *wanted == '\0') {
    return path_of(cpus.back());
  }
  for (const Cpu cpu : cpus) {
    if (name(cpu) == wanted) {
      return path_of(cpu);
    }
  }
  refuse(std::string("HUFF_CPU=") + wanted);
}

const Path& active_path() {
  const Path* path = selected.load(std::memory_order_relaxed);
  if (path == nullptr) {
    selected.compare_exchange_strong(path, &default_path());
    path = selected.load();
  }
  return *path;
}

}  // namespace

std::string_view name(Cpu cpu) { return kNames.at(static_cast<std::size_t>(cpu)); }

std::vector<Cpu> supported_cpus() {
  std::vector<Cpu> cpus;
  for (const Path& path : kPaths) {
    if (path.is_supported()) {
      cpus.push_back(path.cpu);
    }
  }
  return cpus;
}

Cpu active_cpu() { return active_path().cpu; }

void select_cpu(Cpu cpu) { selected.store(&path_of(cpu)); }

const kernels::Kernels& kernels::active() { return *active_path().kernels; }

}  // namespace huff
