// All number models read little-endian numbers. A swapped block reverses the bytes of each record,
// which turns every big-endian field of it into a little-endian one, and holds the result as inner
// blocks. An array so takes what its little-endian twin does.
//
// Floats give themselves away by their exponents. For other numbers the encoder reverses one whole
// chunk, which does the same to its fields wherever its records start. If the shape search then
// predicts clearly less, that shape tells the records' size and start.
#include "models/numbers/byte_order.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "models/bytes/element_choice.hpp"
#include "models/inner_blocks.hpp"
#include "models/numbers/shape_search.hpp"

namespace huff::native {
namespace {

struct Records {
  std::size_t size_bytes;
  std::size_t lead_bytes;
};

template <typename Number>
void swap_numbers(std::span<Byte> bytes) {
  for (Byte* at = bytes.data(); at != bytes.data() + bytes.size(); at += sizeof(Number)) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof(Number));
    word = __builtin_bswap64(word) >> (64 - 8 * sizeof(Number));
    std::memcpy(at, &word, sizeof(Number));
  }
}

void swap_records(std::span<Byte> content, Records records) {
  const std::size_t size_bytes = records.size_bytes;
  const std::span<Byte> whole = content.subspan(
      records.lead_bytes, (content.size() - records.lead_bytes) / size_bytes * size_bytes);
  if (size_bytes == 2) {
    swap_numbers<std::uint16_t>(whole);
  } else if (size_bytes == 4) {
    swap_numbers<std::uint32_t>(whole);
  } else if (size_bytes == 8) {
    swap_numbers<std::uint64_t>(whole);
  } else {
    for (std::size_t at = 0; at < whole.size(); at += size_bytes) {
      std::reverse(&whole[at], &whole[at] + size_bytes);
    }
  }
}

// Floats of 4 or 8 bytes that start with the content: the first byte of nearly all that are not
// zero has an everyday exponent. This also sees those that are too sparse or regular to sample.
std::optional<Records> find_floats(Bytes content) {
  constexpr std::size_t kProbes = 64;
  constexpr std::size_t kWordBytes = kernels::kWordBytes;
  const std::size_t words = content.size() / kWordBytes;
  // For each half of a word.
  std::array<std::size_t, 2> seen{};
  std::array<std::size_t, 2> exponents{};
  for (std::size_t probe = 0, word = 0; probe < kProbes; ++probe, ++word) {
    // Without its sign, which a zero may have too.
    const auto half = [&](std::size_t i) {
      return read_little_endian(&content[word * kWordBytes + 4 * i], 4) & ~0x80U;
    };
    word = std::max(word, words * probe / kProbes);
    while (word < words && (half(0) | half(1)) == 0) {
      ++word;
    }
    for (std::size_t i = 0; i < 2 && word < words; ++i) {
      const std::uint32_t first_byte = half(i) & 0xFF;
      seen[i] += half(i) != 0 ? 1 : 0;
      exponents[i] += (first_byte >= 0x28 && first_byte <= 0x54) || first_byte == 0x7F ? 1 : 0;
    }
  }
  const auto are_floats = [&](std::size_t i) { return 8 * exponents[i] > 7 * seen[i]; };
  if (!are_floats(0) && (seen[0] != 0 || !are_floats(1))) {
    return std::nullopt;
  }
  return Records{are_floats(1) ? std::size_t{4} : 8, 0};
}

// The records of content that seems to be big-endian.
std::optional<Records> find_big_endian(const SegmentJob& job) {
  const Bytes content = job.content;
  const std::size_t from = content.size() / kChunkBytes / 2 * kChunkBytes;
  const Bytes chunk = content.subspan(from, std::min(kChunkBytes, content.size() - from));
  const auto simple = weigh_layouts(chunk, job.element, {});
  if (!simple) {
    return std::nullopt;
  }
  if (const auto floats = find_floats(content); floats || chunk.size() < kMinSearchedBytes) {
    return floats;
  }
  const Scratch<Shape> shape(job.workspace);
  const auto predict = [&](Bytes bytes) {
    std::size_t effort = 0;
    *shape = find_shape(job.workspace, bytes, Lags(bytes, 2), job.element, simple->width_bytes(),
                        effort);
    return shape->predicted_bytes();
  };
  const Buffer reversed(job.workspace, chunk.size());
  std::reverse_copy(chunk.begin(), chunk.end(), reversed.data());
  const std::size_t own_bytes = predict(chunk);
  const std::size_t reversed_bytes = predict({reversed.data(), chunk.size()});
  // Matches may do better than either order of numbers. A prediction often runs an eighth high.
  if (reversed_bytes >= own_bytes - own_bytes / 16 || shape->record_bytes == 1 ||
      reversed_bytes >= coded_bytes({job.workspace, chunk, 1, job.element}) * 9 / 8) {
    return std::nullopt;
  }
  return Records{shape->record_bytes,
                 (from + chunk.size() - shape->lead_bytes) % shape->record_bytes};
}

}  // namespace

Bid SwapCoder::bid(std::size_t end) {
  if (const std::optional<Records> records = find_big_endian(job_)) {
    const Buffer swapped(job_.workspace, end);
    std::memcpy(swapped.data(), job_.content.data(), end);
    swap_records({swapped.data(), end}, *records);
    PayloadWriter payload(job_.workspace, {job_.blocks.payload(), end});
    payload.put(records->size_bytes);
    payload.put(records->lead_bytes);
    write_inner_blocks(
        {job_.workspace, {swapped.data(), end}, job_.level, job_.element, Nesting::inner}, payload);
    if (payload.size_bytes() <= end) {
      job_.blocks.add({BlockType::swapped, end, payload.size_bytes()});
    }
  }
  return {end};
}

void read_swapped(PayloadReader& in, const BlockTarget& target) {
  const std::span<Byte> content = target.content();
  const Records records{*in.take(1), *in.take(1)};
  if (records.size_bytes < 2 || records.size_bytes > kernels::kMaxRecordBytes ||
      records.lead_bytes >= records.size_bytes ||
      records.lead_bytes + records.size_bytes > content.size()) {
    throw Damage("it has swapped records that do not fit their block");
  }
  read_inner_blocks(in, content, Nesting::inner);
  swap_records(content, records);
}

}  // namespace huff::native
