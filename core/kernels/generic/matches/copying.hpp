#pragma once

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/matches/comparing.hpp"

// The decoder's loop over literals and matches.
namespace huff::kernels {
namespace {

template <typename Isa>
PlaneSum sum_lengths(const Byte* plane, std::size_t count) {
  using Shorts = VectorOf<std::uint16_t, Isa::kWidth>;
  using Words = VectorOf<std::uint32_t, Isa::kWidth>;
  Words sums{};
  Shorts long_counts{};
  for (std::size_t i = 0; i < count; i += Isa::kWidth) {
    const auto pairs = load<Shorts>(plane + i);
    const Shorts low = pairs & 0xFF;
    const Shorts high = pairs >> 8;
    sums += ((Words)(low + high) & 0xFFFF) + ((Words)(low + high) >> 16);
    long_counts += ((low + 1) >> 8) + ((high + 1) >> 8);
  }
  const Words longs = ((Words)long_counts & 0xFFFF) + ((Words)long_counts >> 16);
  std::uint32_t sum = 0;
  std::uint32_t long_count = 0;
  for (std::size_t lane = 0; lane < Isa::kWidth / sizeof(std::uint32_t); ++lane) {
    sum += sums[lane];
    long_count += longs[lane];
  }
  return {sum, long_count};
}

// Unaligned stores set the pace, so a usual match and its literals share theirs: it copies
// kFixedBytes from `offset` before the literals, whatever the lengths are, and blends the literals
// into the first of those. Other matches take a general path.
template <typename Isa, std::size_t kFixedBytes>
class Copier {
 public:
  static bool run(const std::uint32_t* offsets, std::size_t count, CopyCursor& cursor) {
    // The last few matches may be too near the limit for a fixed copy.
    std::size_t early = count;
    for (std::size_t after_bytes = 0; early != 0 && after_bytes < kFixedBytes;) {
      --early;
      after_bytes += cursor.literal_lengths[early] + cursor.match_lengths[early] + kMinMatchBytes;
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (i < early) {
        i = copy_usual(offsets, i, early, cursor);
      }
      const std::size_t literal_bytes =
          whole_length(cursor.literal_lengths[i], cursor.long_literal_lengths);
      copy_literals(cursor.literals, literal_bytes, cursor.out, cursor.limit);
      cursor.literals += literal_bytes;
      Byte* const out = cursor.out + literal_bytes;
      if (offsets[i] - std::size_t{1} >= static_cast<std::size_t>(out - cursor.window)) {
        return false;
      }
      const std::size_t match_bytes =
          whole_length(cursor.match_lengths[i], cursor.long_match_lengths) + kMinMatchBytes;
      copy_match(offsets[i], match_bytes, out, cursor.limit);
      cursor.out = out + match_bytes;
    }
    return true;
  }

 private:
  static constexpr std::size_t kBlendBytes = Isa::kWidth == 64 && kFixedBytes >= 64 ? 64 : 32;
  static constexpr std::size_t kStepBytes = 64;
  static constexpr std::size_t kPatternBytes = Isa::kPatternBytes;
  using Pattern = VectorOf<Byte, kPatternBytes>;

  // By period: which of its bytes stands at each place, and the most whole periods in a pattern.
  static constexpr ByteTable<kPatternBytes, kPatternBytes> kPlaces{
      [](unsigned period, unsigned i) { return period == 0 ? 0 : i % period; }};
  static constexpr ByteTable<1, kPatternBytes> kAdvances{
      [](unsigned, unsigned period) { return period == 0 ? 0 : kPatternBytes / period * period; }};

  // Copies the matches from `first` on, and returns the first that is not usual, or `end`. In a
  // function of its own, the loop keeps all in registers.
  [[gnu::noinline]] static std::size_t copy_usual(const std::uint32_t* offsets, std::size_t first,
                                                  std::size_t end, CopyCursor& cursor) {
    const Byte* const literal_lengths = cursor.literal_lengths;
    const Byte* const match_lengths = cursor.match_lengths;
    const Byte* literals = cursor.literals;
    Byte* const window = cursor.window;
    std::size_t done = cursor.out - window;
    std::size_t i = first;
    for (; i < end; ++i) {
      const std::size_t literal_bytes = literal_lengths[i];
      std::size_t both_bytes = literal_bytes + match_lengths[i] + kMinMatchBytes;
      std::size_t source = 0;
      if (literal_bytes > kBlendBytes || both_bytes > offsets[i] ||
          __builtin_sub_overflow(done, offsets[i], &source)) [[unlikely]] {
        break;
      }
      copy_blended(literals, literal_lengths + i, window + source, window + done);
      if (both_bytes > kFixedBytes) [[unlikely]] {
        both_bytes += match_lengths[i] == kLongLength ? *cursor.long_match_lengths++ : 0;
        copy_rest(window + source, window + done, both_bytes);
      }
      literals += literal_bytes;
      done += both_bytes;
    }
    cursor.literals = literals;
    cursor.out = window + done;
    return i;
  }

  // Reads all before it writes, so the two may overlap.
  template <std::size_t kBytes>
  static void copy(const Byte* from, Byte* to) {
    constexpr std::size_t kPartBytes = kBytes < Isa::kWidth ? kBytes : Isa::kWidth;
    const auto part = load<VectorOf<Byte, kPartBytes>>(from);
    if constexpr (kBytes > kPartBytes) {
      copy<kBytes - kPartBytes>(from + kPartBytes, to + kPartBytes);
    }
    store(to, part);
  }

  static void copy_blended(const Byte* literals, const Byte* literal_length, const Byte* from,
                           Byte* to) {
    using Part = VectorOf < std::int8_t, kBlendBytes<Isa::kWidth ? kBlendBytes : Isa::kWidth>;
    const Part lengths = Part{} + load<std::int8_t>(literal_length);
    for (std::size_t at = 0; at < kFixedBytes; at += sizeof(Part)) {
      auto part = load<Part>(from + at);
      if (at < kBlendBytes) {
        part = load<Part>(kEachPlace.rows[0] + at) < lengths ? load<Part>(literals + at) : part;
      }
      store(to + at, part);
    }
  }

  // Goes on after the fixed copy. It steps back to aligned stores, unless that would reach into the
  // literals.
  static void copy_rest(const Byte* from, Byte* to, std::size_t size_bytes) {
    const std::size_t back =
        kFixedBytes > kBlendBytes ? reinterpret_cast<std::uintptr_t>(to) % Isa::kWidth : 0;
    for (std::size_t at = kFixedBytes - back; at < size_bytes; at += kFixedBytes) {
      copy<kFixedBytes>(from + at, to + at);
    }
  }

  static std::size_t whole_length(Byte length, const std::uint32_t*& long_lengths) {
    return length == kLongLength ? kLongLength + *long_lengths++ : length;
  }

  static void copy_literals(const Byte* from, std::size_t size_bytes, Byte* out,
                            const Byte* limit) {
    if (size_bytes + kStepBytes > static_cast<std::size_t>(limit - out)) {
      copy_exactly(from, out, size_bytes);
      return;
    }
    for (std::size_t i = 0; i < size_bytes; i += kStepBytes) {
      copy<kStepBytes>(from + i, out + i);
    }
  }

  static void copy_match(std::size_t offset, std::size_t size_bytes, Byte* out, const Byte* limit) {
    const Byte* const end = out + size_bytes;
    // The wide copies may run a step past where they stop.
    const std::size_t safe_bytes = larger<std::size_t>(limit - out, kStepBytes) - kStepBytes;
    const Byte* const stop = out + smaller(size_bytes, safe_bytes);
    if (offset >= smaller(size_bytes, kStepBytes)) {
      for (; out < stop; out += kStepBytes) {
        copy<kStepBytes>(out - offset, out);
      }
    } else if (offset >= kPatternBytes) {
      for (; out < stop; out += kPatternBytes) {
        copy<kPatternBytes>(out - offset, out);
      }
    } else if (out < stop) {
      const Pattern pattern = Isa::pick(out - offset, kPlaces.rows[offset]);
      for (; out < stop; out += kAdvances.rows[0][offset]) {
        store(out, pattern);
      }
    }
    if (out < end) [[unlikely]] {
      copy_exactly(out - offset, out, end - out);
    }
  }

  // In place of memcpy, around whose call the loop would lose its registers.
  [[gnu::noinline]] static void copy_exactly(const Byte* from, Byte* to, std::size_t size_bytes) {
    const bool is_apart =
        reinterpret_cast<std::uintptr_t>(to) - reinterpret_cast<std::uintptr_t>(from) >= kWordBytes;
    std::size_t i = 0;
    for (; is_apart && i + kWordBytes <= size_bytes; i += kWordBytes) {
      store(to + i, load<std::uint64_t>(from + i));
    }
    for (; i < size_bytes; ++i) {
      to[i] = from[i];
    }
  }
};

template <typename Isa>
bool copy_matches(const std::uint32_t* offsets, std::size_t count, CopyCursor& cursor) {
  // One more vector costs a cycle or two for every match, and a missed branch about twenty.
  constexpr std::size_t kMeanFor64Bytes = 24;
  constexpr std::size_t kMeanFor128Bytes = 52;
  if constexpr (Isa::kWidth == 64) {
    if (cursor.mean_match_bytes >= kMeanFor128Bytes) {
      return Copier<Isa, 128>::run(offsets, count, cursor);
    }
  }
  if (cursor.mean_match_bytes >= kMeanFor64Bytes) {
    return Copier<Isa, 64>::run(offsets, count, cursor);
  }
  return Copier<Isa, 32>::run(offsets, count, cursor);
}

}  // namespace
}  // namespace huff::kernels
