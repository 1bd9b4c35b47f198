#pragma once

#include <utility>

#include "kernels/generic/arithmetic.hpp"

// The kernels of length_kernels.hpp, in plain loops and on the compiler's own vector types.
namespace huff::kernels {
namespace {

// Appends fields without a branch. It writes a whole word each time.
class LowBitWriter {
 public:
  // With the bits of a started byte, so many still fit a word.
  static constexpr std::size_t kMaxBits = 56;

  explicit LowBitWriter(Byte* out) : first_(out), next_(out) {}

  void put(std::uint64_t bits, std::size_t size_bits) {
    word_ |= bits << used_bits_;
    store(next_, word_);
    used_bits_ += size_bits;
    next_ += used_bits_ / 8;
    word_ >>= used_bits_ & 56;
    used_bits_ %= 8;
  }

  [[nodiscard]] std::size_t size_bits() const { return 8 * (next_ - first_) + used_bits_; }

 private:
  const Byte* first_;
  Byte* next_;
  std::uint64_t word_ = 0;
  std::size_t used_bits_ = 0;
};

template <typename T>
void split_some(const T* numbers, std::size_t first, std::size_t end, LengthCoding coding,
                Byte* codes, LowBitWriter& writer) {
  for (std::size_t i = first; i < end; ++i) {
    const unsigned floor_bits = coding.floor_bits(i);
    const T number = numbers[i];
    const unsigned above_floor =
        (63 ^ __builtin_clzll(number >> floor_bits >> coding.leading_bits | 1));
    unsigned size_bits = above_floor + floor_bits;
    const T top = number >> size_bits;
    codes[i] = static_cast<Byte>((above_floor << coding.leading_bits) + top);
    std::uint64_t low = number - (top << size_bits);
    if (sizeof(T) == 8 && size_bits > LowBitWriter::kMaxBits) [[unlikely]] {
      writer.put(low & 0xFF, 8);
      low >>= 8;
      size_bits -= 8;
    }
    writer.put(low, size_bits);
  }
}

template <typename T>
std::size_t split_one_by_one(const T* numbers, std::size_t count, LengthCoding coding, Byte* codes,
                             Byte* low_bits) {
  LowBitWriter writer(low_bits);
  split_some(numbers, 0, count, coding, codes, writer);
  return writer.size_bits();
}

// No number of a group has more low bits than this. A number keeps at least three bits.
template <typename T>
unsigned most_low_bits(const T* group, unsigned floor_bits) {
  T any = T{4} << floor_bits;
  for (std::size_t i = 0; i < kGroupSize; ++i) {
    any |= group[i];
  }
  return 61 - __builtin_clzll(any);
}

// For a CPU that shifts each lane by its own count. Vectors join the low bits pair by pair.
template <typename T, std::size_t kVectorBytes>
std::size_t split_in_pairs(const T* numbers, std::size_t count, LengthCoding coding, Byte* codes,
                           Byte* low_bits) {
  using Words = VectorOf<std::uint32_t, kVectorBytes>;
  using Pairs = VectorOf<std::uint64_t, kVectorBytes>;
  constexpr std::size_t kLanes = kVectorBytes / 4;
  LowBitWriter writer(low_bits);
  std::size_t first = 0;
  for (; first + kGroupSize <= count; first += kGroupSize) {
    const unsigned floor_bits = coding.floor_bits(first);
    const unsigned most_bits = most_low_bits(numbers + first, floor_bits);
    if (2 * most_bits > LowBitWriter::kMaxBits) {
      split_some(numbers, first, first + kGroupSize, coding, codes, writer);
      continue;
    }
    std::uint32_t words[kGroupSize];  // The numbers, and then their codes.
    std::uint64_t pairs[kGroupSize / 2];
    std::uint32_t sizes_bits[kGroupSize];  // A pair's is at the place of its first number.
    for (std::size_t i = 0; i < kGroupSize; ++i) {
      words[i] = numbers[first + i];
    }
    for (std::size_t i = 0; i < kGroupSize; i += kLanes) {
      const auto step = load<Words>(words + i);
      const Words above_floor = highest_bit(step >> (floor_bits + coding.leading_bits));
      const Words sizes = above_floor + floor_bits;
      const Words tops = step >> sizes;
      store(words + i, (above_floor << coding.leading_bits) + tops);
      const auto lows = (Pairs)(step - (tops << sizes));
      store(pairs + i / 2, (lows & UINT32_MAX) | lows >> 32 << ((Pairs)sizes & UINT32_MAX));
      store(sizes_bits + i, sizes + (Words)((Pairs)sizes >> 32));
    }
    for (std::size_t i = 0; i < kGroupSize; ++i) {
      codes[first + i] = words[i];
    }
    if (4 * most_bits <= LowBitWriter::kMaxBits) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kGroupSize; i += 4) {
        writer.put(pairs[i / 2] | pairs[i / 2 + 1] << sizes_bits[i],
                   sizes_bits[i] + sizes_bits[i + 2]);
      }
    } else {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kGroupSize; i += 2) {
        writer.put(pairs[i / 2], sizes_bits[i]);
      }
    }
  }
  split_some(numbers, first, count, coding, codes, writer);
  return writer.size_bits();
}

// How many low bits above the floor a code, or each of a vector of codes, stands for.
template <typename Codes>
Codes bits_above_floor(Codes codes, unsigned leading_bits) {
  const Codes lengths = codes >> leading_bits;
  return (lengths > 1 ? lengths : Codes{} + 1) - 1;
}

// The same for a vector of bytes, which x86 can shift only as wider lanes.
template <typename Bytes>
Bytes bytewise_bits_above_floor(Bytes codes, unsigned leading_bits) {
  const auto shifted = (Bytes)((VectorOf<std::uint16_t, sizeof(Bytes)>)codes >> leading_bits);
  const auto kept = static_cast<Byte>(0xFF >> leading_bits);
  return bits_above_floor(shifted & kept, 0);
}

template <typename T, std::size_t kVectorBytes>
std::size_t count_low_bits(const Byte* codes, std::size_t count, LengthCoding coding) {
  using Bytes = VectorOf<Byte, kVectorBytes>;
  using Words = VectorOf<std::uint32_t, kVectorBytes>;
  const unsigned max_bits = 8 * sizeof(T) - 1 - coding.leading_bits;
  Bytes longest{};
  Words sums{};
  std::size_t i = 0;
  for (; i + kVectorBytes <= count; i += kVectorBytes) {
    const unsigned floor_bits = coding.floor_bits(i);
    if (floor_bits > max_bits) {
      return kBadLengthCode;
    }
    const Bytes sizes = bytewise_bits_above_floor(load<Bytes>(codes + i), coding.leading_bits) +
                        static_cast<Byte>(floor_bits);
    longest = sizes > longest ? sizes : longest;
    const Words halves = (Words)sizes + ((Words)sizes >> 16);
    sums += (halves & 0xFF) + (halves >> 8 & 0xFF);
  }
  const auto too_long = (Words)(longest > static_cast<Byte>(max_bits));
  std::size_t size_bits = 0;
  bool is_bad = false;
  for (std::size_t lane = 0; lane < kVectorBytes / 4; ++lane) {
    size_bits += sums[lane];
    is_bad |= too_long[lane] != 0;
  }
  for (; i < count; ++i) {
    const unsigned size =
        bits_above_floor<unsigned>(codes[i], coding.leading_bits) + coding.floor_bits(i);
    size_bits += size;
    is_bad |= size > max_bits;
  }
  return is_bad ? kBadLengthCode : size_bits;
}

// Joins the numbers from `first` up to `end`, whose low bits start at `position_bits`. Returns
// where they end.
template <typename T>
std::size_t join_some(const Byte* codes, std::size_t first, std::size_t end, LengthCoding coding,
                      const Byte* low_bits, std::size_t position_bits, T* numbers) {
  for (std::size_t i = first; i < end; ++i) {
    const unsigned code = codes[i];
    const unsigned above_floor = bits_above_floor(code, coding.leading_bits);
    const unsigned size_bits = above_floor + coding.floor_bits(i);
    const Byte* const at = low_bits + position_bits / 8;
    std::uint64_t bits = load<std::uint64_t>(at) >> position_bits % 8;
    if constexpr (sizeof(T) == 8) {
      bits |= load<std::uint64_t>(at + 1) << (8 - position_bits % 8);
    }
    const T top = code - (above_floor << coding.leading_bits);
    numbers[i] = top << size_bits | (static_cast<T>(bits) & ((T{1} << size_bits) - 1));
    position_bits += size_bits;
  }
  return position_bits;
}

template <typename T>
void join_one_by_one(const Byte* codes, std::size_t count, LengthCoding coding,
                     const Byte* low_bits, T* numbers) {
  join_some(codes, 0, count, coding, low_bits, 0, numbers);
}

template <typename T, std::size_t kVectorBytes>
constexpr LengthKernelsOf<T> kLengthsOneByOne = {
    split_one_by_one<T>, count_low_bits<T, kVectorBytes>, join_one_by_one<T>};

}  // namespace
}  // namespace huff::kernels
