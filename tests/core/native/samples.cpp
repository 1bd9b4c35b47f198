#include "samples.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>
#include <string>

#include "models/block_header.hpp"
#include "models/bytes/chunk_encoder.hpp"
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

// Level 0 still writes the blocks of version 1, so they only need the older container.
Bytes version1(const Bytes& in, EncodeOptions options) {
  Bytes stream = {std::byte{0x89}, std::byte{'H'}, std::byte{'U'}, std::byte{'F'}};
  const auto put = [&](std::uint64_t number, std::size_t size_bytes) {
    for (std::size_t i = 0; i < size_bytes; ++i) {
      stream.push_back(static_cast<std::byte>(number >> 8 * i));
    }
  };
  put(options.mode ? 0x0101 : 0x0001, 2);
  put(options.mode.value_or(0) & 0777, options.mode ? 2 : 0);
  std::uint32_t headers_crc = crc32c(0, as_symbols(stream));
  std::uint32_t content_crc = 0;
  for (std::size_t from = 0; from < in.size();) {
    const auto chunk =
        as_symbols(in).subspan(from, std::min(native::kChunkBytes, in.size() - from));
    std::vector<Byte> blocks(chunk.size() + native::kChunkSlackBytes);
    const Byte* payload = blocks.data();
    for (const native::Block& block :
         native::encode_chunk(Workspace::of_thread(), chunk, options.element, 0, blocks.data())) {
      const std::size_t start = stream.size();
      const std::size_t layout_bytes = native::layout_bytes(block.type);
      content_crc = crc32c(content_crc, as_symbols(in).subspan(from, block.content_bytes));
      put(static_cast<Byte>(block.type), 1);
      put(block.content_bytes - 1, 2);
      put(block.payload_bytes - layout_bytes - 1, 2);
      put(content_crc, 4);
      std::for_each_n(payload, block.payload_bytes, [&](Byte byte) { put(byte, 1); });
      headers_crc = crc32c(headers_crc, as_symbols(stream).subspan(start, 9 + layout_bytes));
      payload += block.payload_bytes;
      from += block.content_bytes;
    }
  }
  put(0, 1);
  put(headers_crc, 4);
  return stream;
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
