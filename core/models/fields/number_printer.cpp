// First turns a batch of integers into digits, all of one length and with zeros before them, in
// loops that the compiler vectorizes. A shape of digits is then a stencil for those, and a decimal
// copies the digits that it shows.
#include "models/fields/number_printer.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/per_cpu.hpp"
#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

constexpr std::uint64_t kZeros = 0x3030303030303030;

using Sizes = std::array<std::uint64_t, kPrintBatch>;

// Cuts each number into its quotient by `kUnit` and the rest.
template <unsigned kUnit, typename Whole, typename Half>
void halve(const Whole* numbers, std::size_t count, Half zero, Half* halves) {
  for (std::size_t i = 0; i < count; ++i) {
    const auto upper = static_cast<Whole>(numbers[i] / Whole{kUnit});
    halves[2 * i] = static_cast<Half>(zero + upper);
    halves[2 * i + 1] = static_cast<Half>(zero + numbers[i] - upper * kUnit);
  }
}

// The last kCount digits of each of some numbers. kCount is 8, 16 or 24.
template <std::size_t kCount>
class Digits {
 public:
  Digits(const Sizes& numbers, std::size_t count) {
    constexpr std::size_t kWords = kCount / 8;
    std::array<std::uint32_t, kPrintBatch * kWords> eights;
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t rest = numbers[i];
      for (std::size_t word = kWords - 1; word != 0; --word, rest /= kPowersOfTen[8]) {
        eights[i * kWords + word] = rest % kPowersOfTen[8];
      }
      eights[i * kWords] = static_cast<std::uint32_t>(rest);
    }
    std::array<std::uint16_t, 2 * kPrintBatch * kWords> fours;
    std::array<std::uint16_t, 4 * kPrintBatch * kWords> twos;
    halve<10'000>(eights.data(), count * kWords, std::uint16_t{0}, fours.data());
    halve<100>(fours.data(), 2 * count * kWords, std::uint16_t{0}, twos.data());
    halve<10>(twos.data(), 4 * count * kWords, Byte{'0'}, &text_[kMarginBytes]);
  }

  const Byte* operator[](std::size_t index) const { return &text_[kMarginBytes + index * kCount]; }

 private:
  static constexpr std::size_t kMarginBytes = 32;  // Vectors and copies read into it.

  std::array<Byte, kPrintBatch * kCount + 2 * kMarginBytes> text_;
};

// How many zeros `kCount` digits start and end with.
template <std::size_t kCount>
std::size_t leading_zeros(const Byte* digits) {
  if constexpr (kCount == 8) {
    return std::countr_zero(load_word(digits) ^ kZeros) / 8;
  } else {
    return find_first(digits, 0, kCount, [](TextVector bytes) { return bytes != '0'; });
  }
}

template <std::size_t kCount>
std::size_t trailing_zeros(const Byte* digits) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < kCount; i += 8) {
    const std::size_t own = std::countl_zero(load_word(digits + i) ^ kZeros) / 8;
    count = own + (count & -(own / 8));
  }
  return count;
}

template <std::size_t kCount>
void print_decimals(const NumberShape& shape, const std::int64_t* integers,
                    const Digits<kCount>& digits, std::span<Extent> values, Byte* text,
                    std::uint32_t start) {
  const Bytes prefix = shape.prefix();
  const Bytes suffix = shape.suffix();
  const auto [fraction_digits, kept_digits, point] = shape.scale();
  const std::size_t point_at = kCount - fraction_digits;
  Byte* out = text + start;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!prefix.empty()) {
      out = copy_text(prefix.data(), prefix.size(), out);
    }
    *out = '-';
    out += integers[i] < 0 ? 1 : 0;
    const std::size_t first = std::min(leading_zeros<kCount>(digits[i]), point_at - 1);
    std::memcpy(out, digits[i] + first, kCount);
    out += point_at - first;
    if (fraction_digits != 0) {
      *out = point;
      std::memcpy(out + 1, digits[i] + point_at, kCount);
      const std::size_t shown =
          fraction_digits -
          std::min<std::size_t>(trailing_zeros<kCount>(digits[i]), fraction_digits - kept_digits);
      out += shown + (shown != 0 ? 1 : 0);
    }
    if (!suffix.empty()) {
      out = copy_text(suffix.data(), suffix.size(), out);
    }
    const auto end = static_cast<std::uint32_t>(out - text);
    values[i].start = start;
    values[i].size_bytes = end - start;
    start = end;
  }
}

// Fills in what the digits of these integers spell if all count to ten, and returns a number that
// has as many digits as the longest needs.
std::uint64_t find_sizes(const NumberShape& shape, std::span<const std::int64_t> integers,
                         Sizes& sizes) {
  std::uint64_t bits = 0;
  if (shape.is_decimal()) {
    for (std::size_t i = 0; i < integers.size(); ++i) {
      const auto integer = static_cast<std::uint64_t>(integers[i]);
      bits |= sizes[i] = integers[i] < 0 ? 0 - integer : integer;
    }
    return std::max(bits, kPowersOfTen[shape.scale().fraction_digits]);
  }
  for (std::size_t i = 0; i < integers.size(); ++i) {
    sizes[i] = integers[i];
    bits |= sizes[i] | (shape.limit() - 1 - sizes[i]);
  }
  if (bits >> 63 != 0) {
    throw Damage("it has a number that does not fit its shape");
  }
  // From the lowest up, each digit that counts to six is made one that counts to ten.
  for (const std::uint64_t unit : shape.six_units()) {
#ifdef __SIZEOF_INT128__
    // A product with this reciprocal gives the exact quotient of any size below 2^63.
    __extension__ using Wide = unsigned __int128;
    const unsigned shift = std::bit_width(6 * unit) - 1;
    const auto reciprocal = static_cast<std::uint64_t>((Wide{1} << (64 + shift)) / (6 * unit)) + 1;
    const auto sixes_in = [=](std::uint64_t size) {
      return static_cast<std::uint64_t>(Wide{size} * reciprocal >> 64) >> shift;
    };
#else
    const auto sixes_in = [=](std::uint64_t size) { return size / (6 * unit); };
#endif
    for (std::size_t i = 0; i < integers.size(); ++i) {
      sizes[i] += sixes_in(sizes[i]) * (4 * unit);
    }
  }
  return kPowersOfTen[shape.digit_count() - 1];
}

}  // namespace

void NumberPrinter::print(const std::int64_t* integers, std::span<Extent> values, Byte* text,
                          std::uint32_t start) const {
  kernels::on_active_cpu([&] {
    Sizes sizes;
    const std::uint64_t longest = find_sizes(shape_, {integers, values.size()}, sizes);
    const auto print_with = [&]<std::size_t kCount>(const Digits<kCount>& digits) {
      if (shape_.is_decimal()) {
        print_decimals(shape_, integers, digits, values, text, start);
      } else {
        stencil_.fill(digits[1] - shape_.digit_count(), kCount, values, text, start);
      }
    };
    if (longest < kPowersOfTen[8]) {
      print_with(Digits<8>(sizes, values.size()));
    } else if (longest < kPowersOfTen[16]) {
      print_with(Digits<16>(sizes, values.size()));
    } else {
      print_with(Digits<24>(sizes, values.size()));
    }
  });
}

}  // namespace huff::native::fields
