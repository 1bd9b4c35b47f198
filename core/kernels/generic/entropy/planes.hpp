#pragma once

#include <utility>

#include "kernels/generic/arithmetic.hpp"

// Elements to byte planes and back, on the compiler's own vector types.
namespace huff::kernels {
namespace {

template <typename T, Transform kTransform, std::size_t kVectorBytes>
class Planes {
 public:
  static void split(const Byte* elements, std::size_t count, Byte* const* planes) {
    Byte* to[kWidth];
    std::memcpy(to, planes, sizeof to);
    std::size_t i = 0;
    for (; i + kVectorBytes <= count; i += kVectorBytes) {
      Bytes rows[kWidth];
      for (std::size_t row = 0; row < kWidth; ++row) {
        rows[row] = (Bytes)forward<Elements>(elements + i * kWidth + row * kVectorBytes);
      }
      for (std::size_t round = 1; round < kWidth; round *= 2) {
        unzip(rows, std::make_index_sequence<kVectorBytes>());
      }
      for (std::size_t plane = 0; plane < kWidth; ++plane) {
        store(to[plane] + i, rows[plane]);
      }
    }
    for (; i < count; ++i) {
      const T value = forward<T>(elements + i * kWidth);
      for (std::size_t plane = 0; plane < kWidth; ++plane) {
        to[plane][i] = static_cast<Byte>(value >> 8 * plane);
      }
    }
  }

  static void join(const Byte* const* planes, std::size_t count, Byte* elements) {
    const Byte* from[kWidth];
    std::memcpy(from, planes, sizeof from);
    Elements previous{};
    if constexpr (kTransform == Transform::delta) {
      previous += load<T>(elements - kWidth);
    }
    std::size_t i = 0;
    for (; i + kVectorBytes <= count; i += kVectorBytes) {
      Bytes rows[kWidth];
      for (std::size_t plane = 0; plane < kWidth; ++plane) {
        rows[plane] = load<Bytes>(from[plane] + i);
      }
      for (std::size_t round = 1; round < kWidth; round *= 2) {
        zip(rows, std::make_index_sequence<kVectorBytes>());
      }
      for (std::size_t row = 0; row < kWidth; ++row) {
        store(elements + i * kWidth + row * kVectorBytes, backward((Elements)rows[row], previous));
      }
    }
    T last = previous[0];
    for (; i < count; ++i) {
      T value = 0;
      for (std::size_t plane = 0; plane < kWidth; ++plane) {
        value |= T{from[plane][i]} << 8 * plane;
      }
      store(elements + i * kWidth, backward(value, last));
    }
  }

 private:
  static constexpr std::size_t kWidth = sizeof(T);
  static constexpr int kTopBit = 8 * kWidth - 1;
  static constexpr T kBias = static_cast<T>(kDeltaBias);

  using Bytes = VectorOf<Byte, kVectorBytes>;
  using Elements = VectorOf<T, kVectorBytes>;

  // `Value` is one element or a vector of them.
  template <typename Value>
  static Value forward(const Byte* at) {
    const auto value = load<Value>(at);
    return transformed<T, kTransform>(
        value, kTransform == Transform::delta ? load<Value>(at - kWidth) : value);
  }

  // `previous` holds, in each lane, the element before `value`.
  template <typename Value>
  static Value backward(Value value, Value& previous) {
    if constexpr (kTransform == Transform::rotate) {
      return rotated_left<T>(value, kTopBit);
    } else if constexpr (kTransform == Transform::none) {
      return value;
    } else if constexpr (sizeof(Value) == kWidth) {
      return previous += value - kBias;
    } else {
      return running_sums(value - kBias, previous);
    }
  }

  // Moves the even bytes of all rows to the first half of the rows, and the odd to the second.
  // After log2(kWidth) rounds each row is a plane.
  template <std::size_t... kByte>
  static void unzip(Bytes* rows, std::index_sequence<kByte...> /*bytes*/) {
    Bytes next[kWidth];
    for (std::size_t pair = 0; pair < kWidth / 2; ++pair) {
      const Bytes low = rows[2 * pair];
      const Bytes high = rows[2 * pair + 1];
      next[pair] = __builtin_shufflevector(low, high, (2 * kByte)...);
      next[pair + kWidth / 2] = __builtin_shufflevector(low, high, (2 * kByte + 1)...);
    }
    for (std::size_t row = 0; row < kWidth; ++row) {
      rows[row] = next[row];
    }
  }

  // The inverse of unzip.
  template <std::size_t... kByte>
  static void zip(Bytes* rows, std::index_sequence<kByte...> /*bytes*/) {
    Bytes next[kWidth];
    for (std::size_t pair = 0; pair < kWidth / 2; ++pair) {
      const Bytes even = rows[pair];
      const Bytes odd = rows[pair + kWidth / 2];
      next[2 * pair] =
          __builtin_shufflevector(even, odd, (kByte / 2 + kByte % 2 * kVectorBytes)...);
      next[2 * pair + 1] = __builtin_shufflevector(
          even, odd, ((kVectorBytes + kByte) / 2 + kByte % 2 * kVectorBytes)...);
    }
    for (std::size_t row = 0; row < kWidth; ++row) {
      rows[row] = next[row];
    }
  }
};

// Calls `action` with the Planes for `type`.
template <std::size_t kVectorBytes, typename Action>
void with_planes(ElementType type, Action action) {
  const auto with_element = [&]<typename T>(T /*element*/) {
    switch (type.transform) {
      case Transform::none:
        return action(Planes<T, Transform::none, kVectorBytes>());
      case Transform::rotate:
        return action(Planes<T, Transform::rotate, kVectorBytes>());
      case Transform::delta:
        return action(Planes<T, Transform::delta, kVectorBytes>());
    }
  };
  if (type.width_bytes == 2) {
    with_element(std::uint16_t{});
  } else if (type.width_bytes == 4) {
    with_element(std::uint32_t{});
  } else {
    with_element(std::uint64_t{});
  }
}

template <std::size_t kVectorBytes>
void split_planes(const Byte* elements, std::size_t count, ElementType type, Byte* const* planes) {
  with_planes<kVectorBytes>(type, [&](auto typed) { typed.split(elements, count, planes); });
}

template <std::size_t kVectorBytes>
void join_planes(const Byte* const* planes, std::size_t count, ElementType type, Byte* elements) {
  with_planes<kVectorBytes>(type, [&](auto typed) { typed.join(planes, count, elements); });
}

}  // namespace
}  // namespace huff::kernels
