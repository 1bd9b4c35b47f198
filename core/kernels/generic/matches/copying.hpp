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

// Copies kLiteralBytes and kMatchBytes whatever the lengths are, so that one rare branch is left.
template <typename Isa, std::size_t kLiteralBytes, std::size_t kMatchBytes>
class Copier {
 public:
  [[gnu::noinline]] static bool run(const std::uint32_t* offsets, std::size_t count,
                                    CopyCursor& cursor) {
    const Byte* literals = cursor.literals;
    const Byte* const literal_lengths = cursor.literal_lengths;
    const Byte* const match_lengths = cursor.match_lengths;
    Byte* const window = cursor.window;
    std::size_t done = cursor.out - window;
    // Before this place, the fixed copies end within the limit.
    const std::size_t roomy_bytes =
        larger<std::size_t>(cursor.limit - window, kLiteralBytes + kMatchBytes) -
        (kLiteralBytes + kMatchBytes);
#pragma GCC unroll 2
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t literal_bytes = literal_lengths[i];
      std::size_t match_bytes = match_lengths[i] + kMinMatchBytes;
      const std::size_t offset = offsets[i];
      if (done < roomy_bytes && literal_bytes <= kLiteralBytes) [[likely]] {
        copy<kLiteralBytes>(literals, window + done);
        done += literal_bytes;
        literals += literal_bytes;
        std::size_t source = 0;
        if (__builtin_sub_overflow(done, offset, &source)) [[unlikely]] {
          return false;
        }
        copy<kMatchBytes>(window + source, window + done);
        if (match_bytes <= offset && match_bytes <= kMatchBytes) [[likely]] {
          done += match_bytes;
          continue;
        }
      } else {
        literal_bytes += literal_bytes == kLongLength ? *cursor.long_literal_lengths++ : 0;
        copy_literals(literals, literal_bytes, window + done, cursor.limit);
        done += literal_bytes;
        literals += literal_bytes;
      }
      if (offset - 1 >= done) [[unlikely]] {
        return false;
      }
      if (match_bytes == kLongLength + kMinMatchBytes) {
        match_bytes += *cursor.long_match_lengths++;
      }
      copy_match(offset, match_bytes, window + done, cursor.limit);
      done += match_bytes;
    }
    cursor.literals = literals;
    cursor.out = window + done;
    return true;
  }

 private:
  static constexpr std::size_t kStepBytes = 64;
  static constexpr std::size_t kPatternBytes = Isa::kPatternBytes;
  using Pattern = VectorOf<Byte, kPatternBytes>;

  // By period: which of its bytes stands at each place, and the most whole periods in a pattern.
  static constexpr ByteTable<kPatternBytes, kPatternBytes> kPlaces{
      [](unsigned period, unsigned i) { return period == 0 ? 0 : i % period; }};
  static constexpr ByteTable<1, kPatternBytes> kAdvances{
      [](unsigned, unsigned period) { return period == 0 ? 0 : kPatternBytes / period * period; }};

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

  static void copy_literals(const Byte* from, std::size_t size_bytes, Byte* out,
                            const Byte* limit) {
    if (size_bytes + kStepBytes > static_cast<std::size_t>(limit - out)) {
      std::memcpy(out, from, size_bytes);
      return;
    }
    for (std::size_t i = 0; i < size_bytes; i += kStepBytes) {
      copy<kStepBytes>(from + i, out + i);
    }
  }

  static void copy_match(std::size_t offset, std::size_t size_bytes, Byte* out, const Byte* limit) {
    const Byte* const end = out + size_bytes;
    // The wide copies may run a step past where they stop.
    const std::size_t room_bytes = larger<std::size_t>(limit - out, kStepBytes) - kStepBytes;
    const Byte* const stop = out + smaller(size_bytes, room_bytes);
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
      copy_exactly(offset, out, end);
    }
  }

  [[gnu::noinline]] static void copy_exactly(std::size_t offset, Byte* out, const Byte* end) {
    for (; offset >= kWordBytes && end - out >= std::ptrdiff_t{kWordBytes}; out += kWordBytes) {
      store(out, load<std::uint64_t>(out - offset));
    }
    for (; out < end; ++out) {
      *out = *(out - offset);
    }
  }
};

template <typename Isa>
bool copy_matches(const std::uint32_t* offsets, std::size_t count, CopyCursor& cursor) {
  // A wider copy costs a cycle or two for every match, and a missed one about twenty.
  constexpr std::size_t kMeanFor64Bytes = 24;
  constexpr std::size_t kMeanFor128Bytes = 52;
  if (cursor.mean_match_bytes >= kMeanFor128Bytes) {
    return Copier<Isa, 32, 128>::run(offsets, count, cursor);
  }
  if (cursor.mean_match_bytes >= kMeanFor64Bytes) {
    return Copier<Isa, 32, 64>::run(offsets, count, cursor);
  }
  return Copier<Isa, 32, 32>::run(offsets, count, cursor);
}

}  // namespace
}  // namespace huff::kernels
