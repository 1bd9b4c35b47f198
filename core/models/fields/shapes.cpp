#include "models/fields/shapes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

// The number that the first `count` bytes of `word` spell, which are 1 to 8 digits.
constexpr std::uint64_t value_of_digits(std::uint64_t word, std::size_t count) {
  word = (word & 0x0F0F0F0F0F0F0F0F) << (64 - 8 * count);
  word = (word * 2561 >> 8) & 0x00FF00FF00FF00FF;
  word = (word * 6553601 >> 16) & 0x0000FFFF0000FFFF;
  return word * 42949672960001 >> 32;
}

// Appends `count` digits to `number`.
std::uint64_t append_digits(std::uint64_t number, const Byte* digits, std::size_t count) {
  for (; count > 8; count -= 8, digits += 8) {
    number = number * kPowersOfTen[8] + value_of_digits(load_word(digits), 8);
  }
  return count == 0 ? number
                    : number * kPowersOfTen[count] + value_of_digits(load_word(digits), count);
}

// The decimal that some text starts with.
struct Decimal {
  explicit Decimal(Bytes value)
      : is_negative(value[0] == '-'), whole(value.data() + (is_negative ? 1 : 0)) {
    const auto digits_from = [&](const Byte* from) {
      const auto left_bytes = static_cast<std::size_t>(value.data() + value.size() - from);
      return std::min(
          find_first(from, 0, left_bytes, [](TextVector bytes) { return ~digits_in(bytes); }),
          left_bytes);
    };
    whole_digits = digits_from(whole);
    const Byte* const end = whole + whole_digits;
    size_bytes = end - value.data();
    if (size_bytes + 1 < value.size() && (*end == '.' || *end == ',')) {
      point = *end;
      places = digits_from(end + 1);
      size_bytes += places != 0 ? 1 + places : 0;
    }
  }

  [[nodiscard]] bool is_plain() const {
    return whole_digits == 1 || (whole_digits != 0 && *whole != '0');
  }

  // Its integer at a scale, if that prints as this decimal again.
  [[nodiscard]] std::optional<std::int64_t> scaled(Scale scale) const {
    if (!is_plain() || places > scale.places || whole_digits + scale.places > kMaxDigits ||
        places < scale.kept_places ||
        (places > scale.kept_places && whole[whole_digits + places] == '0')) {
      return std::nullopt;
    }
    const std::uint64_t digits =
        append_digits(append_digits(0, whole, whole_digits), whole + whole_digits + 1, places);
    const auto size = static_cast<std::int64_t>(digits * kPowersOfTen[scale.places - places]);
    return is_negative && size == 0 ? std::nullopt : std::optional(is_negative ? -size : size);
  }

  bool is_negative;
  const Byte* whole;
  std::size_t whole_digits;
  Byte point = 0;
  std::size_t places = 0;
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
  const auto places = static_cast<unsigned>(decimal.places);
  for (const Scale tried :
       {scale, Scale{scale.places, places, scale.point}, Scale{places, places}}) {
    if (const std::optional<std::int64_t> integer = decimal.scaled(tried)) {
      Byte* out = std::copy_n(value.data(), *start, shape.bytes.data());
      *out++ = kDecimalMark;
      *out++ = places != 0 ? decimal.point : tried.point;
      *out++ = static_cast<Byte>('a' + tried.places);
      *out++ = static_cast<Byte>('a' + tried.kept_places);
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
  const auto places = static_cast<unsigned>(decimal.places);
  const bool ends_in_zero = places != 0 && decimal.whole[decimal.whole_digits + places] == '0';
  return Scale{places, ends_in_zero ? places : 0, places != 0 ? decimal.point : Byte{'.'}};
}

Shape::Shape(Bytes text) : size_bytes_(text.size()) {
  if (text.size() > kMaxShapeBytes) {
    refuse_shape();
  }
  std::copy(text.begin(), text.end(), text_.begin());
  prefix_bytes_ = std::find(text.begin(), text.end(), kDecimalMark) - text.begin();
  if (prefix_bytes_ != text.size()) {
    const Byte* const mark = &text_[prefix_bytes_];
    scale_ = {mark[2] - unsigned{'a'}, mark[3] - unsigned{'a'}, mark[1]};
    if (scale_.places > kMaxDigits || scale_.kept_places > scale_.places) {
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

std::optional<std::int64_t> Shape::parse(Bytes value) const {
  if (digit_count_ == 0) {
    return parse_decimal(value);
  }
  if (value.size() != size_bytes_) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < size_bytes_; i += sizeof(TextVector)) {
    const TextVector bytes = load_text(&value[i]);
    const TextVector marks = load_text(&text_[i]);
    const TextVector is_same = bytes == marks;
    const TextVector fits = marks == kDigitMark ? digits_in(bytes)
                            : marks == kSixMark ? in_range(bytes, '0', '5')
                                                : is_same;
    if (first_lane(~fits) < std::min(size_bytes_ - i, sizeof(TextVector))) {
      return std::nullopt;
    }
  }
  std::uint64_t integer = 0;
  for (std::size_t i = 0; i < digit_count_; ++i) {
    integer += digit_units_[i] * (value[digit_at_[i]] & 15);
  }
  return integer;
}

std::optional<std::int64_t> Shape::parse_decimal(Bytes value) const {
  if (value.size() <= prefix_bytes_ + suffix_bytes_) {
    return std::nullopt;
  }
  const Bytes number = value.subspan(prefix_bytes_, value.size() - prefix_bytes_ - suffix_bytes_);
  if (number.size() != value.size() &&
      (!same_bytes(value.data(), text_.data(), prefix_bytes_) ||
       !same_bytes(number.data() + number.size(), &text_[size_bytes_ - suffix_bytes_],
                   suffix_bytes_))) {
    return std::nullopt;
  }
  const Decimal decimal(number);
  if (decimal.size_bytes != number.size() ||
      (decimal.places != 0 && decimal.point != scale_.point)) {
    return std::nullopt;
  }
  return decimal.scaled(scale_);
}

}  // namespace huff::native::fields
