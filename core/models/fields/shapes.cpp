#include "models/fields/shapes.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "kernels/per_cpu.hpp"
#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

// The number that the first `count` bytes of `word` spell, which are up to 8 digits.
constexpr std::uint64_t value_of_digits(std::uint64_t word, std::size_t count) {
  word = (word & 0x0F0F0F0F0F0F0F0F) << (32 - 4 * count) << (32 - 4 * count);
  word = (word * 2561 >> 8) & 0x00FF00FF00FF00FF;
  word = (word * 6553601 >> 16) & 0x0000FFFF0000FFFF;
  return word * 42949672960001 >> 32;
}

// Appends `count` digits to `number`.
std::uint64_t append_digits(std::uint64_t number, const Byte* digits, std::size_t count) {
  for (; count > 8; count -= 8, digits += 8) {
    number = number * kPowersOfTen[8] + value_of_digits(load_word(digits), 8);
  }
  return number * kPowersOfTen[count] + value_of_digits(load_word(digits), count);
}

// How many digits a text starts with, and how many follow the byte after those.
std::pair<std::size_t, std::size_t> count_digits(Bytes text) {
  if (text.size() + 2 > sizeof(TextVector)) {
    const auto end_from = [&](std::size_t from) {
      return std::max(from, std::min(find_first<false>(text.data(), from, text.size(), digits_in),
                                     text.size()));
    };
    const std::size_t first = end_from(0);
    return {first, end_from(first + 1) - first - 1};
  }
  const LaneBits others = (~lane_bits(digits_in(load_text(text.data()))) |
                           kernels::kAllLanes << text.size() * kernels::kBitsPerLane) &
                          kernels::kLowBitOfLanes;
  return {first_lane(others), first_lane(others & (others - 1)) - first_lane(others) - 1};
}

// The decimal that some text starts with. Signs and lengths are hard to foresee, so it has few
// branches.
struct Decimal {
  explicit Decimal(Bytes value)
      : is_negative(!value.empty() && value[0] == '-'),
        whole(value.data() + (is_negative ? 1 : 0)) {
    std::tie(whole_digits, fraction_digits) = count_digits({whole, value.data() + value.size()});
    point = whole[whole_digits];
    fraction_digits &= -std::size_t{(point | ('.' ^ ',')) == '.'};
    size_bytes =
        whole - value.data() + whole_digits + fraction_digits + (fraction_digits != 0 ? 1 : 0);
  }

  [[nodiscard]] bool is_plain() const {
    return (whole_digits == 1) | ((whole_digits != 0) & (*whole != '0'));
  }

  // Finds its integer at a scale, if that prints as this decimal again.
  bool scale_to(Scale scale, std::int64_t& integer) const {
    const bool ends_in_zero = whole[whole_digits + fraction_digits] == '0';
    if (!is_plain() | (fraction_digits > scale.fraction_digits) |
        (whole_digits + scale.fraction_digits > kMaxDigits) |
        (fraction_digits < scale.kept_digits) |
        ((fraction_digits > scale.kept_digits) & ends_in_zero)) {
      return false;
    }
    std::uint64_t size = append_digits(0, whole, whole_digits);
    if (scale.fraction_digits != 0) {
      size = append_digits(size, whole + whole_digits + 1, fraction_digits) *
             kPowersOfTen[scale.fraction_digits - fraction_digits];
    }
    const std::uint64_t sign = is_negative ? 1 : 0;
    integer = static_cast<std::int64_t>((size ^ -sign) + sign);
    return size >= sign;
  }

  const bool is_negative;
  const Byte* const whole;
  std::size_t whole_digits;
  Byte point;  // If it has a fraction.
  std::size_t fraction_digits;
  std::size_t size_bytes;
};

// Where the decimal of a value starts, if the value is one with text but no digits around it.
std::optional<std::size_t> decimal_start(Bytes value) {
  const std::size_t digit = find_first(value.data(), 0, value.size(), digits_in);
  if (digit >= value.size()) {
    return std::nullopt;
  }
  const std::size_t start = digit == 1 && value[0] == '-' ? 0 : digit;
  const Decimal decimal(value.subspan(start));
  const bool has_more_digits =
      find_first(value.data(), start + decimal.size_bytes, value.size(), digits_in) < value.size();
  return decimal.is_plain() && !has_more_digits ? std::optional(start) : std::nullopt;
}

std::optional<std::int64_t> parse_as_decimal(Bytes value, Scale scale, ShapeText& shape) {
  const std::optional<std::size_t> start = decimal_start(value);
  if (!start) {
    return std::nullopt;
  }
  const Decimal decimal(value.subspan(*start));
  const auto fraction_digits = static_cast<unsigned>(decimal.fraction_digits);
  for (const Scale tried : {scale, Scale{scale.fraction_digits, fraction_digits, scale.point},
                            Scale{fraction_digits, fraction_digits}}) {
    if (std::int64_t integer = 0; decimal.scale_to(tried, integer)) {
      Byte* out = std::copy_n(value.data(), *start, shape.bytes.data());
      *out++ = kDecimalMark;
      *out++ = fraction_digits != 0 ? decimal.point : tried.point;
      *out++ = static_cast<Byte>('a' + tried.fraction_digits);
      *out++ = static_cast<Byte>('a' + tried.kept_digits);
      const Bytes suffix = value.subspan(*start + decimal.size_bytes);
      shape.size_bytes = std::copy(suffix.begin(), suffix.end(), out) - shape.bytes.data();
      return integer;
    }
  }
  return std::nullopt;
}

std::optional<std::int64_t> parse_as_digits(Bytes value, ShapeText& shape) {
  std::copy(value.begin(), value.end(), shape.bytes.begin());
  shape.size_bytes = value.size();
  std::uint64_t integer = 0;
  std::uint64_t unit = 1;
  std::size_t count = 0;
  for (std::size_t i = value.size(); i-- > 0 && count < kMaxDigits;) {
    if (is_digit(value[i])) {
      const bool counts_to_six = i != 0 && value[i - 1] == ':' && value[i] < '6';
      shape.bytes[i] = counts_to_six ? kSixMark : kDigitMark;
      integer += unit * (value[i] - '0');
      unit *= counts_to_six ? 6 : 10;
      ++count;
    }
  }
  return count != 0 ? std::optional<std::int64_t>(integer) : std::nullopt;
}

[[noreturn]] void refuse_shape() { throw Damage("it has a number whose shape is not valid"); }

}  // namespace

std::optional<std::int64_t> parse_number(Bytes value, Scale scale, ShapeText& shape) {
  const auto marks = [](TextVector bytes) { return in_range(bytes, kDigitMark, kDecimalMark); };
  if (value.size() > kMaxShapeBytes - kDecimalMarkBytes ||
      find_first(value.data(), 0, value.size(), marks) < value.size()) {
    return std::nullopt;
  }
  const std::optional<std::int64_t> integer = parse_as_decimal(value, scale, shape);
  return integer ? integer : parse_as_digits(value, shape);
}

std::optional<Scale> scale_of(Bytes value) {
  const std::optional<std::size_t> start = decimal_start(value);
  if (!start) {
    return std::nullopt;
  }
  const Decimal decimal(value.subspan(*start));
  const auto fraction_digits = static_cast<unsigned>(decimal.fraction_digits);
  const bool ends_in_zero =
      fraction_digits != 0 && decimal.whole[decimal.whole_digits + fraction_digits] == '0';
  return Scale{fraction_digits, ends_in_zero ? fraction_digits : 0,
               fraction_digits != 0 ? decimal.point : Byte{'.'}};
}

NumberShape::NumberShape(Bytes text) : size_bytes_(text.size()) {
  if (text.size() > kMaxShapeBytes) {
    refuse_shape();
  }
  std::copy(text.begin(), text.end(), text_.begin());
  prefix_bytes_ = std::find(text.begin(), text.end(), kDecimalMark) - text.begin();
  if (prefix_bytes_ != text.size()) {
    const Byte* const mark = &text_[prefix_bytes_];
    scale_ = {mark[2] - unsigned{'a'}, mark[3] - unsigned{'a'}, mark[1]};
    if (scale_.fraction_digits > kMaxDigits || scale_.kept_digits > scale_.fraction_digits) {
      refuse_shape();
    }
    suffix_bytes_ = text.size() - prefix_bytes_ - kDecimalMarkBytes;
    return;
  }
  for (std::size_t i = text.size(); i-- > 0;) {
    if (text[i] == kDigitMark || text[i] == kSixMark) {
      if (digit_count_ == kMaxDigits) {
        refuse_shape();
      }
      if (text[i] == kSixMark) {
        six_units_[six_count_++] = kPowersOfTen[digit_count_];
      }
      digit_units_[digit_count_] = std::exchange(limit_, limit_ * (text[i] == kSixMark ? 6 : 10));
      digit_at_[digit_count_++] = static_cast<Byte>(i);
    }
  }
  if (digit_count_ == 0) {
    refuse_shape();
  }
}

std::size_t NumberShape::parse(const Byte* content, std::span<const Extent> values,
                               std::int64_t* integers) const {
  std::size_t count = 0;
  const auto parse_with = [&](auto parse_one) {
    kernels::on_active_cpu([&, content, values, integers] {
      constexpr std::size_t kAhead = 8;
      std::size_t i = 0;
      for (std::int64_t integer = 0;
           i < values.size() &&
           parse_one({content + values[i].start, values[i].size_bytes}, integer);
           ++i) {
        __builtin_prefetch(content + values[std::min(i + kAhead, values.size() - 1)].start);
        integers[i] = integer;
      }
      count = i;
    });
  };
  if (is_decimal()) {
    parse_with(
        [this](Bytes value, std::int64_t& integer) { return parse_decimal(value, integer); });
  } else {
    parse_with([this](Bytes value, std::int64_t& integer) { return parse_digits(value, integer); });
  }
  return count;
}

inline bool NumberShape::parse_digits(Bytes value, std::int64_t& integer) const {
  if (value.size() != size_bytes_) {
    return false;
  }
  for (std::size_t i = 0; i < size_bytes_; i += sizeof(TextVector)) {
    const TextVector bytes = load_text(&value[i]);
    const TextVector marks = load_text(&text_[i]);
    const TextVector is_same = bytes == marks;
    const TextVector fits = marks == kDigitMark ? digits_in(bytes)
                            : marks == kSixMark ? in_range(bytes, '0', '5')
                                                : is_same;
    if (first_lane(~fits) < std::min(size_bytes_ - i, sizeof(TextVector))) {
      return false;
    }
  }
  std::uint64_t sum = 0;
#pragma GCC unroll 2
  for (std::size_t i = 0; i < digit_count_; ++i) {
    sum += digit_units_[i] * (value[digit_at_[i]] & 15);
  }
  integer = static_cast<std::int64_t>(sum);
  return true;
}

inline bool NumberShape::parse_decimal(Bytes value, std::int64_t& integer) const {
  if (prefix_bytes_ + suffix_bytes_ != 0) {
    if (value.size() <= prefix_bytes_ + suffix_bytes_ ||
        !same_bytes(value.data(), text_.data(), prefix_bytes_) ||
        !same_bytes(value.last(suffix_bytes_).data(), suffix().data(), suffix_bytes_)) {
      return false;
    }
    value = value.subspan(prefix_bytes_, value.size() - prefix_bytes_ - suffix_bytes_);
  }
  const Decimal decimal(value);
  return (decimal.size_bytes == value.size()) &
             ((decimal.fraction_digits == 0) | (decimal.point == scale_.point)) &&
         decimal.scale_to(scale_, integer);
}

}  // namespace huff::native::fields
