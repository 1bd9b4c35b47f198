#pragma once

#include <utility>

#include "kernels/generic/memory.hpp"

// Arithmetic that several kernels share. A `Value` is one unsigned T, or a vector of them.
namespace huff::kernels {
namespace {

template <typename T, typename Value>
Value rotated_left(Value value, unsigned bits) {
  constexpr unsigned kBits = 8 * sizeof(T);
  return value << bits % kBits | value >> (kBits - bits) % kBits;
}

// What a typed block stores for `value`, which follows `previous`.
template <typename T, Transform kTransform, typename Value>
Value transformed(Value value, Value previous) {
  if constexpr (kTransform == Transform::rotate) {
    return rotated_left<T>(value, 1);
  } else if constexpr (kTransform == Transform::delta) {
    return value - previous + static_cast<T>(kDeltaBias);
  } else {
    return value;
  }
}

// 0, -1, 1, -2 become 0, 1, 2, 3.
template <typename T, typename Value>
Value folded(Value value) {
  return (value + value) ^ -(value >> (8 * sizeof(T) - 1));
}

template <typename Value>
Value unfolded(Value value) {
  return value >> 1 ^ -(value & 1);
}

// The sums so far within each *part* of kPart lanes.
template <std::size_t kPart, std::size_t kShift = 1, typename Vector, std::size_t... kLane>
Vector prefix_sums(Vector value, std::index_sequence<kLane...> lanes) {
  if constexpr (kShift == kPart) {
    return value;
  } else {
    constexpr std::size_t kCount = sizeof...(kLane);
    value += __builtin_shufflevector(
        Vector{}, value,
        (kLane % kPart < kShift ? kLane + kPart - kShift : kCount + kLane - kShift)...);
    return prefix_sums<kPart, 2 * kShift>(value, lanes);
  }
}

template <typename Vector, std::size_t... kLane>
Vector running_sums(Vector steps, Vector& total, std::index_sequence<kLane...> lanes) {
  // AVX2 is slow to move lanes between the halves of a vector, so there each half is a part.
  constexpr std::size_t kCount = sizeof...(kLane);
  constexpr std::size_t kPart = sizeof(Vector) == 32 ? kCount / 2 : kCount;
  Vector sums = prefix_sums<kPart>(steps, lanes);
  Vector last = __builtin_shufflevector(sums, sums, (kLane | (kPart - 1))...);
  if constexpr (kPart != kCount) {
    const Vector other = __builtin_shufflevector(last, last, (kLane ^ kPart)...);
    sums += __builtin_shufflevector(Vector{}, other, (kLane < kPart ? kLane : kCount + kLane)...);
    last += other;
  }
  return sums + std::exchange(total, total + last);
}

// The running sums of `steps`. Each lane of `total` holds the sum before them, and then after.
template <typename Vector>
Vector running_sums(Vector steps, Vector& total) {
  return running_sums(steps, total, std::make_index_sequence<sizeof steps / sizeof steps[0]>());
}

template <std::size_t kDistance, typename Vector, std::size_t... kLane>
auto sum_of_lanes(Vector value, std::index_sequence<kLane...> lanes) {
  if constexpr (kDistance == 0) {
    return value[0];
  } else {
    return sum_of_lanes<kDistance / 2>(
        value + __builtin_shufflevector(value, value, (kLane ^ kDistance)...), lanes);
  }
}

template <typename Vector>
auto sum_of_lanes(Vector value) {
  constexpr std::size_t kCount = sizeof value / sizeof value[0];
  return sum_of_lanes<kCount / 2>(value, std::make_index_sequence<kCount>());
}

// The place of each lane's highest bit, and 0 for 0. Lanes are below 2^31. A float's exponent tells
// it, and no more than 24 bits are converted, so the conversion is exact.
template <typename Words>
Words highest_bit(Words words) {
  using Ints = VectorOf<std::int32_t, sizeof(Words)>;
  const Ints kept = (Ints)words > 0xFFFFFF ? (Ints)(words & ~0xFFU) : (Ints)(words | 1);
  return ((Words) __builtin_convertvector(kept, VectorOf<float, sizeof(Words)>) >> 23) - 127;
}

}  // namespace
}  // namespace huff::kernels
