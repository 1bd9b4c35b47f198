#pragma once

#include <string_view>
#include <vector>

namespace huff {

// The code paths. All give identical bytes.
enum class Cpu { portable, avx2, avx512, neon };

std::string_view name(Cpu cpu);

// The paths that this machine can run, slowest first.
std::vector<Cpu> supported_cpus();

// The path in use: the one last selected, else the one that HUFF_CPU names, else the fastest.
// Throws `bad_parameter` if HUFF_CPU names an unknown path or one that this machine lacks.
Cpu active_cpu();

// Switches the whole process to `cpu`. Throws `bad_parameter` if this machine lacks it.
void select_cpu(Cpu cpu);

// How many CPUs this process can keep busy, by its affinity and its control groups. At least 1.
// It is the most that `threads = 0` takes.
unsigned usable_cpus();

}  // namespace huff
