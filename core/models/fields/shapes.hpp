#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "models/fields/field_block.hpp"

// A number is spelt as a *shape* and one integer. The shape is the number's text, with marks where
// the integer goes: either one for a whole decimal, or one for each of up to 18 digits.
namespace huff::native::fields {

inline constexpr Byte kDigitMark = 1;
// A digit that counts to six, so that times have even steps.
inline constexpr Byte kSixMark = 2;
// A signed decimal without leading zeros. Three bytes follow: its point, and as letters from 'a'
// the length of its fraction, and how many of those digits it keeps where they end in zeros.
inline constexpr Byte kDecimalMark = 3;
inline constexpr std::size_t kDecimalMarkBytes = 4;

inline constexpr std::size_t kMaxDigits = 18;
inline constexpr std::size_t kMaxShapeBytes = 64;

inline constexpr auto kPowersOfTen = [] {
  std::array<std::uint64_t, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) {
    powers[i] = 10 * powers[i - 1];
  }
  return powers;
}();

// How the decimals of a column are scaled, so that its integers can be compared.
struct Scale {
  unsigned fraction_digits = 0;
  unsigned kept_digits = 0;
  Byte point = '.';
};

struct ShapeText {
  std::array<Byte, kMaxShapeBytes + 16> bytes;
  std::size_t size_bytes;
};

// Takes a number apart, or gives nothing if the value has no digit, is too long or holds a mark.
// It may read twice kOverreadBytes past the value.
std::optional<std::int64_t> parse_number(Bytes value, Scale scale, ShapeText& shape);

// The least scale that spells a value, if it is a decimal.
std::optional<Scale> scale_of(Bytes value);

// A shape taken apart, to parse or print many numbers.
class NumberShape {
 public:
  // Throws Damage.
  explicit NumberShape(Bytes text);

  // Finds the integers of `values`, which lie in `content`, up to the first that this shape does
  // not spell, and returns how many. It may stop early.
  std::size_t parse(const Byte* content, std::span<const Extent> values,
                    std::int64_t* integers) const;

  [[nodiscard]] bool is_decimal() const { return digit_count_ == 0; }
  // Of a decimal.
  [[nodiscard]] Bytes prefix() const { return {text_.data(), prefix_bytes_}; }
  [[nodiscard]] Bytes suffix() const {
    return {&text_[size_bytes_ - suffix_bytes_], suffix_bytes_};
  }
  [[nodiscard]] Scale scale() const { return scale_; }
  // Of digits.
  [[nodiscard]] std::size_t digit_count() const { return digit_count_; }
  [[nodiscard]] std::uint64_t limit() const { return limit_; }
  [[nodiscard]] std::span<const std::uint64_t> six_units() const {
    return {six_units_.data(), six_count_};
  }

 private:
  bool parse_digits(Bytes value, std::int64_t& integer) const;
  bool parse_decimal(Bytes value, std::int64_t& integer) const;

  std::array<Byte, 2 * kMaxShapeBytes> text_{};
  std::size_t size_bytes_;
  // A shape of digits: where they go and what each counts, the last first. A decimal has none.
  std::array<Byte, kMaxDigits> digit_at_{};
  std::array<std::uint64_t, kMaxDigits> digit_units_{};
  std::size_t digit_count_ = 0;
  std::array<std::uint64_t, kMaxDigits>
      six_units_{};  // The powers of ten of those that count to six.
  std::size_t six_count_ = 0;
  std::uint64_t limit_ = 1;  // Above all that they can show.
  // A decimal: the text before and after it.
  std::size_t prefix_bytes_ = 0;
  std::size_t suffix_bytes_ = 0;
  Scale scale_;
};

}  // namespace huff::native::fields
