#include "samples.hpp"

#include <bit>
#include <cmath>
#include <random>
#include <string>

#include "support/coding.hpp"

namespace huff::test {
namespace {

template <typename Next>
Bytes elements(std::size_t size_bytes, std::size_t width_bytes, Next next) {
  Bytes bytes;
  for (std::size_t index = 0; bytes.size() < size_bytes; ++index) {
    const std::uint64_t value = next(index);
    for (std::size_t i = 0; i < width_bytes; ++i) {
      bytes.push_back(static_cast<std::byte>(value >> 8 * i));
    }
  }
  bytes.resize(size_bytes);
  return bytes;
}

}  // namespace

Bytes weights(std::size_t size_bytes, std::size_t width_bytes) {
  std::mt19937 random(1);
  std::normal_distribution normal(0.0, 0.02);
  return elements(size_bytes, width_bytes, [&](std::size_t /*index*/) -> std::uint64_t {
    const double value = normal(random);
    if (width_bytes == 8) {
      return std::bit_cast<std::uint64_t>(value);
    }
    return std::bit_cast<std::uint32_t>(static_cast<float>(value)) >> (32 - 8 * width_bytes);
  });
}

Bytes audio(std::size_t size_bytes, std::size_t channels) {
  std::mt19937 random(2);
  std::normal_distribution noise(0.0, 4.0);
  return elements(size_bytes, 2, [&](std::size_t index) {
    const std::size_t frame = index / channels;
    const double pitch = 0.001 * static_cast<double>(1 + index % channels);
    return std::llround(20000 * std::sin(pitch * static_cast<double>(frame)) + noise(random));
  });
}

Bytes counter(std::size_t size_bytes, std::size_t width_bytes, std::uint64_t step) {
  return elements(size_bytes, width_bytes,
                  [&](std::size_t index) { return 0x0123456789ABCDEF + index * step; });
}

Bytes text(std::size_t size_bytes) {
  constexpr std::string_view kLetters = "etaoinshrdlcumwfgypbvkjxqz,.\nTAIS";
  std::mt19937 random(3);
  std::geometric_distribution<std::size_t> letter(0.12);
  return elements(size_bytes, 1, [&](std::size_t /*index*/) {
    return std::uint8_t(random() % 6 == 0 ? ' ' : kLetters[letter(random) % kLetters.size()]);
  });
}

Bytes version1(const Bytes& in, EncodeOptions options) {
  options.level = 0;
  return encoded(in, options);
}

std::vector<Bytes> units_of(const Bytes& stream) {
  std::vector<Bytes> units;
  for (auto start = stream.begin(); start != stream.end();) {
    const auto at = [&](int offset) { return std::to_integer<int>(start[offset]); };
    int size_bytes = 5;
    if (units.empty()) {
      size_bytes = 6 + 2 * at(5);
    } else if (at(0) != 0) {
      size_bytes = (at(0) == 4 ? 10 : 9) + 1 + at(3) + 256 * at(4);
    }
    units.emplace_back(start, start + size_bytes);
    start += size_bytes;
  }
  return units;
}

}  // namespace huff::test
