#pragma once

#include <cstddef>
#include <cstdint>

// The inner loops of the number models. A column is an array of numbers of 1, 2, 4 or 8 bytes,
// whose arithmetic wraps. Every column has kSlackBytes after it, which a kernel may read and spoil.
// What a kernel makes of `in` may replace it, except for differences of an order above 0.
namespace huff::kernels {

using Byte = std::uint8_t;

inline constexpr std::size_t kMaxRecordBytes = 64;
inline constexpr unsigned kMaxOrder = 4;
// A double holds the powers of ten up to this one exactly.
inline constexpr unsigned kMaxDecimalDigits = 22;

// A residual is the difference of this order, less `centre`, with its sign moved to bit 0.
struct Differences {
  unsigned order;
  std::uint64_t centre;
};

// A number is base + factor * (its quotient rotated left by shift_bits).
struct Multiples {
  std::uint64_t base;
  std::uint64_t factor;
  unsigned shift_bits;
};

// A repeat is a number equal to `value`. In runs, each other number then becomes the value.
struct Repeats {
  bool are_runs;
  std::uint64_t value;
};

// Those for one width. One that has a default is null for the widths that no model asks it for.
struct ColumnKernels {
  // Reads `order` numbers before `in`.
  void (*to_residuals)(const Byte* in, std::size_t count, Differences differences, Byte* out);
  // starts[k] is the difference of order k just before the column.
  void (*from_residuals)(Byte* column, std::size_t count, Differences differences,
                         const std::uint64_t* starts);

  void (*subtract)(const Byte* in, const Byte* other, std::size_t count, Byte* out);
  void (*add)(const Byte* in, const Byte* other, std::size_t count, Byte* out);

  // The factor is odd, which gives every number a quotient.
  void (*to_quotients)(const Byte* in, std::size_t count, Multiples multiples, Byte* out) = nullptr;
  void (*from_quotients)(Byte* column, std::size_t count, Multiples multiples) = nullptr;

  // Sets bit i of `bitmap` where number i is no repeat, and lists those. Returns how many.
  std::size_t (*drop_repeats)(const Byte* in, std::size_t count, Repeats repeats, Byte* bitmap,
                              Byte* kept) = nullptr;
  void (*restore_repeats)(const Byte* bitmap, std::size_t count, Repeats repeats, const Byte* kept,
                          Byte* out) = nullptr;

  std::uint32_t (*sum_bit_lengths)(const Byte* in, std::size_t count);
  // The bit length of the mean of each of `groups` groups of kGroupSize, if their sum fits.
  void (*measure_groups)(const Byte* in, std::size_t groups, Byte* lengths_bits) = nullptr;

  // For floats of 4 and 8 bytes, in the default floating-point environment. A correction is what
  // the float's bits differ by from those of integer / 10^digits, with the sign moved to bit 0.
  void (*to_decimals)(const Byte* in, std::size_t count, unsigned digits, Byte* integers,
                      Byte* corrections) = nullptr;
  void (*from_decimals)(Byte* integers, std::size_t count, unsigned digits,
                        const Byte* corrections) = nullptr;
};

// A field of 3 bytes has a column of 4, which extends its sign.
[[gnu::always_inline]] constexpr std::size_t column_width(std::size_t field_bytes) {
  return field_bytes == 3 ? 4 : field_bytes;
}

struct FieldColumn {
  std::size_t field_bytes;
  const Byte* column;
};

// score_lags compares windows of this size, and takes at most so many at once.
inline constexpr std::size_t kLagWindowBytes = 64;
inline constexpr std::size_t kLagWindows = 12;

struct NumberKernels {
  // By the logarithm of the width.
  ColumnKernels columns[4];

  // Between columns of 2 and of 4 bytes.
  void (*widen)(const Byte* in, std::size_t count, Byte* out);
  void (*narrow)(const Byte* in, std::size_t count, Byte* out);

  // Copies `count` fields that lie `record_bytes` apart. Reads nothing past the last one.
  void (*split_field)(const Byte* first, std::size_t count, std::size_t record_bytes,
                      std::size_t field_bytes, Byte* column);
  // Writes exactly `count` records, of the fields that fill `record_bytes`.
  void (*join_fields)(const FieldColumn* fields, std::size_t count, std::size_t record_bytes,
                      Byte* records);

  // Adds to scores[lag - 1], for each lag up to kMaxRecordBytes, how unlike the bytes of `count`
  // windows are to those `lag` before them: about three for each bit of their distance.
  void (*score_lags)(const Byte* const* windows, std::size_t count, std::uint32_t* scores);
};

extern const NumberKernels kPortableNumbers;
extern const NumberKernels kAvx2Numbers;
extern const NumberKernels kAvx512Numbers;
extern const NumberKernels kNeonNumbers;
extern const NumberKernels kWasmNumbers;

}  // namespace huff::kernels
