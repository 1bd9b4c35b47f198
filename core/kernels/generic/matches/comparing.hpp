#pragma once

#include "kernels/generic/memory.hpp"
#include "kernels/match_kernels.hpp"

// How far two places of a text agree. `Isa` has kWidth, the bytes of its vectors, and
// differences(a, b), a bit for each byte in which two of them differ.
namespace huff::kernels {
namespace {

// The standard library's would be shared between the paths wherever they are not inlined.
template <typename T>
T smaller(T a, T b) {
  return a < b ? a : b;
}
template <typename T>
T larger(T a, T b) {
  return a > b ? a : b;
}
// Hides where the number comes from, or the compiler would branch on a condition that is random.
inline std::size_t one_if(bool condition) {
  std::size_t number = condition ? 1 : 0;
  asm("" : "+r"(number));
  return number;
}
inline std::size_t low_zeros(std::uint64_t bits) { return __builtin_ctzll(bits); }
inline std::size_t high_zeros(std::uint64_t bits) { return __builtin_clzll(bits); }

template <typename Isa>
struct Comparing {
  static constexpr std::size_t kWidth = Isa::kWidth;
  using Vector = VectorOf<Byte, kWidth>;

  // Two vectors at once end most matches in the first round.
  static constexpr std::size_t kSeenBytes = kWidth < 64 ? 2 * kWidth : kWidth;

  // A bit for each of at least kBytes bytes in which `a` and `b` differ.
  template <std::size_t kBytes = kWidth>
  static std::uint64_t differences(const Byte* a, const Byte* b) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < kBytes; i += kWidth) {
      bits |= Isa::differences(load<Vector>(a + i), load<Vector>(b + i)) << i;
    }
    return bits;
  }

  // The differences in 32 bytes on each side of `at` and `source`. Those beyond the nearest may be
  // left out.
  static void compare_around(const Byte* at, const Byte* source, std::uint64_t* bits) {
    const auto from = [&](std::ptrdiff_t start) { return differences(at + start, source + start); };
    if constexpr (kWidth == 64) {
      *bits = from(-32);
    } else if constexpr (kWidth == 32) {
      store<std::uint32_t>(bits, from(-32));
      asm("" : "+m"(*bits));  // Or the compiler would join the two, which takes longer.
      store<std::uint32_t>(reinterpret_cast<Byte*>(bits) + 4, from(0));
    } else {
      std::uint64_t behind = from(-16) << 16;
      std::uint64_t ahead = from(0);
      if (behind == 0 || ahead == 0) [[unlikely]] {
        behind |= from(-32);
        ahead |= from(16) << 16;
      }
      *bits = behind | ahead << 32;
    }
  }

  // Where the match that goes on at `position` ends.
  static std::size_t end_of(const Text& text, std::size_t position, std::size_t offset) {
    if constexpr (!Isa::kHasQuickMasks) {
      return position + equal_bytes(text.bytes + position, text.bytes + position - offset,
                                    text.end - position);
    }
    for (; position + kSeenBytes <= text.end; position += kSeenBytes) {
      const Byte* const at = text.bytes + position;
      if (const std::uint64_t bits = differences<kSeenBytes>(at, at - offset); bits != 0) {
        return position + low_zeros(bits);
      }
    }
    return position + last_equal_bytes(text.bytes + position, offset, text.end - position);
  }

  static std::size_t equal_bytes(const Byte* a, const Byte* b, std::size_t most) {
    constexpr std::size_t kStep = Isa::kHasQuickMasks ? kSeenBytes : 2 * kWordBytes;
    std::size_t count = 0;
    for (; count + kStep <= most; count += kStep) {
      if constexpr (Isa::kHasQuickMasks) {
        if (const std::uint64_t bits = differences<kStep>(a + count, b + count); bits != 0) {
          return count + low_zeros(bits);
        }
      } else {
        const std::uint64_t first = word_differences(a + count, b + count);
        const std::uint64_t second =
            word_differences(a + count + kWordBytes, b + count + kWordBytes);
        if ((first | second) != 0) {
          const std::size_t skips_first = one_if(first == 0);
          return count + skips_first * kWordBytes +
                 low_zeros(first | (second & -std::uint64_t{skips_first})) / 8;
        }
      }
    }
    for (; count + kWordBytes <= most; count += kWordBytes) {
      if (const std::uint64_t bits = word_differences(a + count, b + count); bits != 0) {
        return count + low_zeros(bits) / 8;
      }
    }
    while (count < most && a[count] == b[count]) {
      ++count;
    }
    return count;
  }

  // Where the match that reaches `position` starts, but not before `floor`.
  static std::size_t start_of(const Byte* text, std::size_t position, std::size_t offset,
                              std::size_t floor) {
    constexpr std::size_t kStep = Isa::kHasQuickMasks ? kWidth : kWordBytes;
    for (; position >= offset + kStep; position -= kStep) {
      const Byte* const at = text + position - kStep;
      if constexpr (!Isa::kHasQuickMasks) {
        if (const std::uint64_t bits = word_differences(at, at - offset); bits != 0) {
          return larger(position - high_zeros(bits) / 8, floor);
        }
      } else if (const std::uint64_t bits = differences(at, at - offset); bits != 0) {
        return larger(position - high_zeros(bits << (64 - kWidth)), floor);
      }
      if (position <= floor + kStep) {
        return floor;
      }
    }
    while (position > larger(floor, offset) && text[position - 1] == text[position - 1 - offset]) {
      --position;
    }
    return position;
  }

  // A match at the last offset is looked for this far ahead.
  static constexpr std::size_t kSoonBytes = 28;

  // The first match of kBytes that starts less than kSoonBytes after `position`, or else an empty
  // one at that distance.
  template <std::size_t kBytes>
  static Match match_after(const Text& text, std::size_t position, std::size_t offset) {
    static_assert(kSoonBytes + kBytes <= 32);
    const bool is_whole = __builtin_expect(position + kSeenBytes <= text.end, 1) != 0;
    const Byte* const at = text.bytes + position;
    const std::uint64_t bits = is_whole ? differences<kSeenBytes>(at, at - offset)
                                        : last_differences(text, position, offset);
    const std::uint64_t in_pair = bits | bits >> 1;
    const std::size_t skipped = low_zeros(~(in_pair | in_pair >> (kBytes - 2)) | 1U << kSoonBytes);
    const std::size_t start = position + skipped;
    std::size_t end = start;
    if (skipped < kSoonBytes) {
      const std::uint64_t rest = bits >> skipped;
      end = rest != 0 ? start + low_zeros(rest) : end_of(text, position + kSeenBytes, offset);
    }
    return {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end),
            static_cast<std::uint32_t>(offset)};
  }

 private:
  static std::uint64_t word_differences(const Byte* a, const Byte* b) {
    return load<std::uint64_t>(a) ^ load<std::uint64_t>(b);
  }

  // Out of line, the ends of the text leave the callers' loops their registers.
  [[gnu::noinline]] static std::size_t last_equal_bytes(const Byte* at, std::size_t offset,
                                                        std::size_t most) {
    return equal_bytes(at, at - offset, most);
  }

  // The differences in the last bytes of the text, fewer than 64. All past its end differ.
  [[gnu::noinline]] static std::uint64_t last_differences(const Text& text, std::size_t position,
                                                          std::size_t offset) {
    const std::size_t left = text.end - position;
    std::uint64_t bits = ~std::uint64_t{0} << left;
    if (text.end >= offset + 64) {
      const Byte* const at = text.bytes + text.end - 64;
      return bits | differences<64>(at, at - offset) >> (63 - left) >> 1;
    }
    for (std::size_t i = 0; i < left; ++i) {
      bits |= std::uint64_t{text.bytes[position + i] != text.bytes[position + i - offset]} << i;
    }
    return bits;
  }
};

}  // namespace
}  // namespace huff::kernels
