#include "kernels/generic/numbers/lengths.hpp"

#include "kernels/x86/avx512/lanes.hpp"

namespace huff::kernels {
namespace {

template <typename T>
class Lengths {
 public:
  // The low bits of a lane fall into one word of the output, or two. As no two lanes share a bit,
  // a running XOR over the lanes gathers them: where a word is complete, it is the XOR of all
  // words so far. A second pass takes those apart.
  static std::size_t split(const T* numbers, std::size_t count, LengthCoding coding, Byte* codes,
                           Byte* low_bits) {
    Byte* out = low_bits;
    V position{};
    V gathered{};
    V spill{};
    for (std::size_t i = 0; i < count; i += L::kCount) {
      const auto step = load<V>(numbers + i);
      const V floors = V{} + coding.floor_bits(i);
      const V leading = V{} + coding.leading_bits;
      const V above_floor = kBits - 1 - L::leading_zeros(step >> (floors + leading) | 1);
      const V sizes = L::keep(first_lanes<T>(count - i), above_floor + floors);
      const V tops = step >> sizes;
      L::narrow((above_floor << leading) + tops, codes + i);

      const V lows = step - (tops << sizes);
      const V sums = scan(sizes, [](V a, V b) { return a + b; });
      const V ends = (position + sums) % kBits;
      const V starts = (ends - sizes) % kBits;
      const V spills = L::shift_right(lows, kBits - starts);
      const V parts = lows << starts ^ L::template advance<1>(spills, spill);
      const V xors = scan(parts, [](V a, V b) { return a ^ b; });
      const unsigned complete = L::below(ends, starts);
      store(out, L::compress(complete, gathered ^ xors));
      out += sizeof(T) * _mm_popcnt_u32(complete);
      position += last(sums);
      gathered ^= last(xors);
      spill = spills;
    }
    store<T>(out, gathered[0] ^ spill[L::kCount - 1]);
    V before{};
    for (Byte* at = low_bits; at <= out; at += sizeof(V)) {
      const auto words = load<V>(at);
      store(at, words ^ L::template advance<1>(words, before));
      before = words;
    }
    return 8 * (out - low_bits) + position[0] % kBits;
  }

  // A number has at least three bits that are not low, so one load holds a vector's low bits.
  static void join(const Byte* codes, std::size_t count, LengthCoding coding, const Byte* low_bits,
                   T* numbers) {
    std::size_t position_bits = 0;
    for (std::size_t i = 0; i < count; i += L::kCount) {
      const V step = L::widen(codes + i);
      const V above_floor = bits_above_floor(step, coding.leading_bits);
      const V sizes = above_floor + coding.floor_bits(i);
      const V ends = scan(sizes, [](V a, V b) { return a + b; });
      const V starts = ends - sizes + static_cast<T>(position_bits % 8);
      const auto window = load<V>(low_bits + position_bits / 8);
      const V words = starts / kBits;
      const V bits = L::funnel(L::pick(window, words), L::pick(window, words + 1), starts);
      const V tops = step - (above_floor << coding.leading_bits);
      store(numbers + i, L::shift_left(tops, sizes) | (bits & ~L::shift_left(~V{}, sizes)));
      position_bits += ends[L::kCount - 1];
    }
  }

 private:
  using L = Lanes<T>;
  using V = typename L::V;
  static constexpr T kBits = 8 * sizeof(T);

  static V last(V v) { return L::pick(v, V{} + (L::kCount - 1)); }

  // Combines each lane with all those before it.
  template <unsigned kBy = 1, typename Combine>
  static V scan(V v, Combine combine) {
    if constexpr (kBy == L::kCount) {
      return v;
    } else {
      return scan<2 * kBy>(combine(v, L::template advance<kBy>(v, V{})), combine);
    }
  }
};

template <typename T>
constexpr LengthKernelsOf<T> kLengths = {Lengths<T>::split, count_low_bits<T, 64>,
                                         Lengths<T>::join};

}  // namespace

const LengthKernels kAvx512Lengths = {kLengths<std::uint32_t>, kLengths<std::uint64_t>};

}  // namespace huff::kernels
