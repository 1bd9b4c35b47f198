#pragma once

#include <bit>
#include <cstring>

#include "kernels/kernels.hpp"

// The headers of this folder are compiled once per CPU path. All in them has internal linkage, or
// the linker could hand one path's copy to another.
namespace huff::kernels {
namespace {

static_assert(std::endian::native == std::endian::little);

template <typename T, std::size_t kVectorBytes>
struct VectorType {
  // An alias declaration would lose the attribute in GCC.
  typedef T Type __attribute__((vector_size(kVectorBytes)));
};

template <typename T, std::size_t kVectorBytes>
using VectorOf = typename VectorType<T, kVectorBytes>::Type;

using Bytes16 = VectorOf<Byte, 16>;
using Words4 = VectorOf<std::uint32_t, 16>;

template <typename T>
T load(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename T>
void store(void* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

}  // namespace
}  // namespace huff::kernels
