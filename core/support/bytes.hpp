#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "kernels/kernels.hpp"

// Bytes as the coders see them: numbers, where the public interface has std::byte.
namespace huff {

using kernels::Byte;
using Bytes = std::span<const Byte>;

inline Bytes as_symbols(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const Byte*>(bytes.data()), bytes.size()};
}

static_assert(std::endian::native == std::endian::little);

inline void write_little_endian(std::uint64_t value, std::size_t size_bytes, Byte* out) {
  std::memcpy(out, &value, size_bytes);
}

// Of up to 4 bytes.
inline std::uint32_t read_little_endian(const Byte* in, std::size_t size_bytes) {
  std::uint32_t value = 0;
  std::memcpy(&value, in, size_bytes);
  return value;
}

inline std::uint64_t load_word(const Byte* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, sizeof word);
  return word;
}

// 2^64 divided by the golden ratio. The top bits of a product with it are well mixed.
inline constexpr std::uint64_t kHashFactor = 0x9E3779B97F4A7C15;

constexpr std::size_t hash_of(std::uint64_t number, unsigned bits) {
  return static_cast<std::size_t>(number * kHashFactor >> (64 - bits));
}

constexpr std::size_t round_up_to_stride(std::size_t count) {
  return (count + kernels::kStride - 1) / kernels::kStride * kernels::kStride;
}

}  // namespace huff
