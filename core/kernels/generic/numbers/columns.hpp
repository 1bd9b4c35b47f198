#pragma once

#include "kernels/generic/arithmetic.hpp"

// The kernels for columns of integers, on the compiler's own vector types.
namespace huff::kernels {
namespace {

template <typename T, std::size_t kVectorBytes>
class Columns {
 public:
  static void to_residuals(const Byte* in, std::size_t count, Differences differences, Byte* out) {
    with_order(differences.order, [&](auto order) {
      const auto centre = static_cast<T>(differences.centre);
      fill(out, count,
           [=](std::size_t at) { return folded<T>(difference<order.value>(in + at) - centre); });
    });
  }

  static void from_residuals(Byte* column, std::size_t count, Differences differences,
                             const std::uint64_t* starts) {
    const auto centre = static_cast<T>(differences.centre);
    Vector totals[kMaxOrder] = {};
    for (unsigned k = 0; k < differences.order; ++k) {
      totals[k] += static_cast<T>(starts[k]);
    }
    // A pass for each order keeps many vectors in flight, and a strip stays in the nearest cache.
    constexpr std::size_t kStrip = 4096 / sizeof(T);
    for (std::size_t first = 0; first < count; first += kStrip) {
      Byte* const strip = column + first * sizeof(T);
      const std::size_t size = count - first < kStrip ? count - first : kStrip;
      fill(strip, size,
           [=](std::size_t at) { return unfolded(load<Vector>(strip + at)) + centre; });
      for (unsigned k = differences.order; k-- > 0;) {
        Vector total = totals[k];
        fill(strip, size,
             [&](std::size_t at) { return running_sums(load<Vector>(strip + at), total); });
        totals[k] = total;
      }
    }
  }

  static void subtract(const Byte* in, const Byte* other, std::size_t count, Byte* out) {
    fill(out, count,
         [=](std::size_t at) { return load<Vector>(in + at) - load<Vector>(other + at); });
  }

  static void add(const Byte* in, const Byte* other, std::size_t count, Byte* out) {
    fill(out, count,
         [=](std::size_t at) { return load<Vector>(in + at) + load<Vector>(other + at); });
  }

  static void to_quotients(const Byte* in, std::size_t count, Multiples multiples, Byte* out) {
    // Newton's method: an odd number is its own inverse in 3 bits, and each step doubles those.
    std::uint64_t inverse = multiples.factor;
    for (unsigned bits = 3; bits < kBits; bits *= 2) {
      inverse *= 2 - multiples.factor * inverse;
    }
    fill(out, count, [=](std::size_t at) {
      const Vector offsets = load<Vector>(in + at) - static_cast<T>(multiples.base);
      return rotated_left<T>(offsets * static_cast<T>(inverse), kBits - multiples.shift_bits);
    });
  }

  static void from_quotients(Byte* column, std::size_t count, Multiples multiples) {
    fill(column, count, [=](std::size_t at) {
      return rotated_left<T>(load<Vector>(column + at), multiples.shift_bits) *
                 static_cast<T>(multiples.factor) +
             static_cast<T>(multiples.base);
    });
  }

  static std::size_t drop_repeats(const Byte* in, std::size_t count, Repeats repeats, Byte* bitmap,
                                  Byte* kept) {
    auto value = static_cast<T>(repeats.value);
    std::size_t size = 0;
    for (std::size_t first = 0; first < count; first += 8) {
      const unsigned valid = count - first < 8 ? (1U << (count - first)) - 1 : 0xFF;
      unsigned bits = 0;
      for (unsigned i = 0; i < 8; ++i) {
        const auto number = load<T>(in + (first + i) * sizeof(T));
        const unsigned is_kept = (number != value) & valid >> i;
        store(kept + size * sizeof(T), number);
        size += is_kept;
        bits |= is_kept << i;
        value = repeats.are_runs ? number : value;
      }
      *bitmap++ = static_cast<Byte>(bits);
    }
    return size;
  }

  static void restore_repeats(const Byte* bitmap, std::size_t count, Repeats repeats,
                              const Byte* kept, Byte* out) {
    auto value = static_cast<T>(repeats.value);
    for (std::size_t first = 0; first < count; first += 8) {
      const unsigned bits = *bitmap++;
      for (unsigned i = 0; i < 8; ++i) {
        const T is_kept = bits >> i & 1;
        const T number = value ^ ((value ^ load<T>(kept)) & -is_kept);
        store(out + (first + i) * sizeof(T), number);
        kept += is_kept * sizeof(T);
        value = repeats.are_runs ? number : value;
      }
    }
  }

  static std::uint32_t sum_bit_lengths(const Byte* in, std::size_t count) {
    Words sums{};
    std::size_t i = 0;
    for (; i + kLanes <= count; i += kLanes) {
      const auto words = load<Words>(in + i * sizeof(T));
      if constexpr (sizeof(T) == 8) {
        // A low word counts in full below a high word that is not zero.
        const auto is_covered = (Words)((Vector)(words != 0) >> 32);
        sums += bit_lengths(words | is_covered);
      } else {
        for (unsigned shift = 0; shift < 32; shift += kBits) {
          sums += bit_lengths(words >> shift & static_cast<T>(~0U));
        }
      }
    }
    std::uint32_t sum = sum_of_lanes(sums);
    for (; i < count; ++i) {
      sum += bit_length(load<T>(in + i * sizeof(T)));
    }
    return sum;
  }

  static void measure_groups(const Byte* in, std::size_t groups, Byte* lengths_bits) {
    for (std::size_t group = 0; group < groups; ++group) {
      Vector sums{};
      for (std::size_t i = 0; i < kGroupSize; i += kLanes, in += kVectorBytes) {
        sums += load<Vector>(in);
      }
      lengths_bits[group] = bit_length(sum_of_lanes(sums) / kGroupSize);
    }
  }

 private:
  static constexpr unsigned kBits = 8 * sizeof(T);
  static constexpr std::size_t kLanes = kVectorBytes / sizeof(T);

  using Vector = VectorOf<T, kVectorBytes>;
  using Words = VectorOf<std::uint32_t, kVectorBytes>;

  // `make(at)` gives the vector at that byte.
  template <typename Make>
  static void fill(Byte* out, std::size_t count, Make make) {
    for (std::size_t at = 0; at < count * sizeof(T); at += kVectorBytes) {
      store<Vector>(out + at, make(at));
    }
  }

  template <unsigned kOrder = 0, typename Action>
  static void with_order(unsigned order, Action action) {
    if (order == kOrder) {
      action(std::integral_constant<unsigned, kOrder>());
    } else if constexpr (kOrder < kMaxOrder) {
      with_order<kOrder + 1>(order, action);
    }
  }

  template <unsigned kOrder>
  static Vector difference(const Byte* at) {
    if constexpr (kOrder == 0) {
      return load<Vector>(at);
    } else {
      return difference<kOrder - 1>(at) - difference<kOrder - 1>(at - sizeof(T));
    }
  }

  static unsigned bit_length(std::uint64_t number) {
    return number == 0 ? 0 : 64 - __builtin_clzll(number);
  }

  // A comparison gives -1 where it holds.
  static Words bit_lengths(Words words) {
    return highest_bit(words >> 1) + 2 + (Words)(words >> 1 == 0) + (Words)(words == 0);
  }
};

// A number of 4 bytes is one of 2 and then a zero.
template <std::size_t kVectorBytes>
class HalfColumns {
 public:
  static void widen(const Byte* in, std::size_t count, Byte* out) {
    for (std::size_t at = 0; at < 2 * count; at += kVectorBytes) {
      const auto step = load<Shorts>(in + at);
      store(out + 2 * at, with_zeros<0>(step, kEach));
      store(out + 2 * at + kVectorBytes, with_zeros<kLanes / 2>(step, kEach));
    }
  }

  static void narrow(const Byte* in, std::size_t count, Byte* out) {
    for (std::size_t at = 0; at < 2 * count; at += kVectorBytes) {
      store(out + at,
            even_lanes(load<Shorts>(in + 2 * at), load<Shorts>(in + 2 * at + kVectorBytes), kEach));
    }
  }

 private:
  using Shorts = VectorOf<std::uint16_t, kVectorBytes>;
  static constexpr std::size_t kLanes = kVectorBytes / 2;
  static constexpr auto kEach = std::make_index_sequence<kLanes>();

  template <std::size_t kFirst, std::size_t... kLane>
  static Shorts with_zeros(Shorts step, std::index_sequence<kLane...> /*lanes*/) {
    return __builtin_shufflevector(step, Shorts{}, (kFirst + kLane / 2 + kLane % 2 * kLanes)...);
  }

  template <std::size_t... kLane>
  static Shorts even_lanes(Shorts low, Shorts high, std::index_sequence<kLane...> /*lanes*/) {
    return __builtin_shufflevector(low, high, (2 * kLane)...);
  }
};

}  // namespace
}  // namespace huff::kernels
