#include "models/fields/shapes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

constexpr auto kPowersOfTen = [] {
  std::array<std::uint64_t, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) {
    powers[i] = 10 * powers[i - 1];
  }
  return powers;
}();

constexpr std::uint64_t kEightDigits = 100'000'000;
constexpr std::uint64_t kZeros = 0x3030303030303030;

// The digits of a number below 10^8 as the bytes 0 to 9, the first lowest. Each step halves all
// groups of digits at once.
constexpr std::uint64_t eight_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10000 | number % 10000 << 32;
  const std::uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8;
}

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
    number = number * kEightDigits + value_of_digits(load_word(digits), 8);
  }
  return count == 0 ? number
                    : number * kPowersOfTen[count] + value_of_digits(load_word(digits), count);
}

// All digits of a number, with zeros before them.
struct Digits {
  static constexpr std::size_t kCount = 24;

  explicit Digits(std::uint64_t number) {
    std::array<std::uint64_t, 3> words{};
    if (number >= kEightDigits) {
      const std::uint64_t upper = number / kEightDigits;
      number -= upper * kEightDigits;
      words[0] = upper < kEightDigits ? 0 : eight_digits(upper / kEightDigits);
      words[1] = eight_digits(upper % kEightDigits);
    }
    words[2] = eight_digits(number);
    const auto leading = [&](std::size_t i) { return 8 * i + std::countr_zero(words[i]) / 8; };
    const auto trailing = [&](std::size_t i) {
      return 16 - 8 * i + std::countl_zero(words[i]) / 8;
    };
    leading_zeros = leading(words[0] != 0 ? 0 : words[1] != 0 ? 1 : 2);
    trailing_zeros = trailing(words[2] != 0 ? 2 : words[1] != 0 ? 1 : 0);
    for (std::size_t i = 0; i < words.size(); ++i) {
      write_little_endian(words[i] | kZeros, 8, &text[8 * i]);
    }
  }

  Byte text[2 * kCount]{};
  std::size_t leading_zeros;
  std::size_t trailing_zeros;
};

// The places that are left of a decimal whose digits end in so many zeros.
std::size_t places_shown(Scale scale, std::size_t trailing_zeros) {
  return scale.places - std::min<std::size_t>(trailing_zeros, scale.places - scale.kept_places);
}

// Both print a decimal without its sign, and return where it ends. The short one takes up to eight
// digits and seven places, and keeps them in a register.
Byte* print_short(std::uint64_t size, Scale scale, Byte* out) {
  const std::uint64_t digits = eight_digits(size);
  const std::size_t point_at = 8 - scale.places;
  const std::size_t first = std::countr_zero(digits | std::uint64_t{1} << 8 * (point_at - 1)) / 8;
  write_little_endian((digits | kZeros) >> 8 * first, 8, out);
  out += point_at - first;
  const std::size_t places = places_shown(scale, std::countl_zero(digits) / 8);
  write_little_endian(
      ((digits | kZeros) >> 8 * (point_at - 1) & ~std::uint64_t{0xFF}) | scale.point, 8, out);
  return out + places + (places != 0 ? 1 : 0);
}

Byte* print_long(std::uint64_t size, Scale scale, Byte* out) {
  const Digits digits(size);
  const std::size_t point_at = Digits::kCount - scale.places;
  const std::size_t first = std::min(digits.leading_zeros, point_at - 1);
  std::memcpy(out, digits.text + first, Digits::kCount);
  out += point_at - first;
  const std::size_t places = places_shown(scale, digits.trailing_zeros);
  *out = scale.point;
  std::memcpy(out + 1, digits.text + point_at, Digits::kCount);
  return out + places + (places != 0 ? 1 : 0);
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

std::size_t Shape::print_digits(std::uint64_t integer, Byte* out) const {
  if (integer >= limit_) {
    throw Damage("it has a number that does not fit its shape");
  }
  // From the lowest up, each digit that counts to six is made one that counts to ten.
  for (std::size_t i = 0; i < six_count_; ++i) {
    integer += integer / (6 * six_units_[i]) * (4 * six_units_[i]);
  }
  const Digits digits(integer);
  std::memcpy(out, text_.data(), kMaxShapeBytes);
  for (std::size_t i = 0; i < digit_count_; ++i) {
    out[digit_at_[i]] = digits.text[Digits::kCount - 1 - i];
  }
  return size_bytes_;
}

std::size_t Shape::print_decimal(std::int64_t integer, Byte* out) const {
  Byte* const start = out;
  if (prefix_bytes_ != 0) {
    std::memcpy(out, text_.data(), kMaxShapeBytes);
    out += prefix_bytes_;
  }
  *out = '-';
  out += integer < 0 ? 1 : 0;
  const std::uint64_t size = integer < 0 ? 0 - static_cast<std::uint64_t>(integer) : integer;
  out = size < kEightDigits && scale_.places < 8 ? print_short(size, scale_, out)
                                                 : print_long(size, scale_, out);
  if (suffix_bytes_ != 0) {
    std::memcpy(out, &text_[size_bytes_ - suffix_bytes_], kMaxShapeBytes);
    out += suffix_bytes_;
  }
  return out - start;
}

}  // namespace huff::native::fields
