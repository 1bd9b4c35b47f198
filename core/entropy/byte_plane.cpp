#include "entropy/byte_plane.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "entropy/plane_decoder.hpp"
#include "entropy/plane_encoder.hpp"

namespace huff::native {
namespace {

constexpr Byte kSparseType = 4;
// The format's limit, which ends the chain of ever smaller bitmaps.
constexpr std::size_t kMinSparseBytes = 64;
// A plane's type and a run's byte, and the fixed part of a code table.
constexpr std::uint64_t kRunBits = 16;
constexpr std::uint64_t kTableBits = 48;
constexpr std::uint64_t kTableBitsPerValue = 4;

// From three quarters on, a bitmap saves a sixth of a bit on each byte.
bool is_worth_a_bitmap(std::size_t commonest, std::size_t sampled, std::size_t total) {
  constexpr std::size_t kEarnsSecondTableBytes = 256;
  static_assert(kEarnsSecondTableBytes >= kMinSparseBytes);
  return 4 * commonest >= 3 * sampled && total >= kEarnsSecondTableBytes;
}

// Samples are short, and every CPU has a vector maximum for signed numbers of this size.
std::uint16_t highest(const kernels::Counts& counts) {
  std::int16_t most = 0;
  for (const std::uint16_t count : counts.of) {
    most = std::max(most, static_cast<std::int16_t>(count));
  }
  return most;
}

// 1024 log2(value), straight between the powers of two.
std::uint64_t scaled_log2(std::uint64_t value) {
  const auto whole = static_cast<unsigned>(std::bit_width(value | 1) - 1);
  return 1024 * (whole - std::uint64_t{1}) + (1024 * (value | (value == 0)) >> whole);
}

std::uint64_t dense_bits(const kernels::Counts& counts, std::size_t sampled, std::size_t total) {
  std::uint16_t values = 0;
  for (const std::uint16_t count : counts.of) {
    values += count != 0 ? 1 : 0;
  }
  const std::uint64_t cost = kernels::active().predict_cost(counts, sampled);
  const std::uint64_t bits =
      cost * total / (1024 * sampled) + kTableBits + kTableBitsPerValue * values;
  // Near 8 bits a byte, a small sample says more about itself than about the plane.
  return bits > 8 * total - total / 4 ? 8 * (1 + total) : bits;
}

// For a plane of `total` bytes, of which `counts` has counted `sampled`.
std::uint64_t plane_bits(const kernels::Counts& counts, std::size_t sampled, std::size_t total) {
  const std::size_t commonest = highest(counts);
  if (commonest == sampled) {
    return kRunBits;
  }
  if (!is_worth_a_bitmap(commonest, sampled, total)) {
    return dense_bits(counts, sampled, total);
  }
  kernels::Counts others = counts;
  *std::find(others.of, std::end(others.of), commonest) = 0;
  const std::size_t rest = sampled - commonest;
  return bitmap_bits(rest, sampled, total) + dense_bits(others, rest, rest * total / sampled);
}

void write_dense(Bytes plane, const Sample& sample, PayloadWriter& out) {
  if (Byte* const type = out.reserve(1 + plane.size() + kPlaneSlackBytes)) {
    const CodedPlane coded = encode_plane(out.workspace(), plane, Sample(sample), type + 1);
    *type = static_cast<Byte>(coded.type);
    out.advance(1 + coded.size_bytes);
  }
}

void write_sparse(Bytes plane, Byte filler, PayloadWriter& out) {
  const kernels::Kernels& cpu = kernels::active();
  const Buffer bitmap(out.workspace(), bitmap_bytes(plane.size()));
  const Buffer others(out.workspace(), plane.size());
  std::size_t count = 0;
  if (filler == 0) {
    count = cpu.partition(plane.data(), plane.size(), 1, bitmap.data(), nullptr, others.data());
  } else {
    // The partition picks out what is not zero, so the filler trades places with zero.
    std::array<Byte, 256> traded;
    for (unsigned value = 0; value < traded.size(); ++value) {
      traded[value] = value ^ filler;
    }
    const Buffer ranks(out.workspace(), plane.size());
    cpu.translate(plane.data(), plane.size(), traded.data(), ranks.data());
    count = cpu.partition(ranks.data(), plane.size(), 1, bitmap.data(), nullptr, others.data());
    cpu.translate(others.data(), count, traded.data(), others.data());
  }
  out.put(kSparseType);
  out.put(filler);
  write_bitmap(bitmap.data(), plane.size(), out);
  const Bytes rest(others.data(), count);
  write_dense(rest, Sample::of(rest), out);
}

void write_sampled(Bytes plane, const Sample& sample, PayloadWriter& out) {
  const std::uint16_t commonest = highest(sample.counts);
  if (is_worth_a_bitmap(commonest, sample.total, plane.size()) && !is_run(plane)) {
    const auto& counts = sample.counts.of;
    write_sparse(plane, std::find(counts, std::end(counts), commonest) - counts, out);
  } else {
    write_dense(plane, sample, out);
  }
}

void move_to(Byte* out, const Byte* plane, std::size_t count) {
  if (plane != out) {
    std::memcpy(out, plane, count);
  }
}

void read_sparse(PayloadReader& in, std::size_t count, Byte* out) {
  if (count < kMinSparseBytes) {
    throw Damage("it has a sparse plane that is too short");
  }
  const kernels::Kernels& cpu = kernels::active();
  const Byte filler = *in.take(1);
  const Buffer bitmap(in.workspace(), bitmap_bytes(count));
  read_plane(in, bitmap_bytes(count), bitmap.data());
  const std::size_t ones = cpu.count_ones(bitmap.data(), count);
  if (ones == 0) {
    throw Damage("it has a sparse plane that is all filler");
  }
  const Buffer others(in.workspace(), ones);
  const auto type = static_cast<BlockType>(*in.take(1));
  move_to(others.data(), decode_plane(type, in, ones, others.data()), ones);
  cpu.merge_leaf(bitmap.data(), count, filler, others.data(), out);
}

}  // namespace

std::uint64_t planes_bits(Bytes sample, std::size_t width_bytes, std::size_t total) {
  using kernels::kWordBytes;
  if (width_bytes == 1) {
    kernels::Counts counts{};
    for (const Byte byte : sample) {
      ++counts.of[byte];
    }
    return plane_bits(counts, sample.size(), total);
  }
  const kernels::Kernels& cpu = kernels::active();
  const std::size_t words = sample.size() / kWordBytes;
  if (words == 0) {
    return 8 * width_bytes * (1 + total);
  }
  std::array<kernels::Counts, kWordBytes> lanes;
  cpu.count_lanes(sample.data(), words, lanes.data());
  const std::size_t lanes_per_plane = kWordBytes / width_bytes;
  std::uint64_t bits = 0;
  for (std::size_t plane = 0; plane < width_bytes; ++plane) {
    kernels::Counts counts;
    cpu.add_counts(&lanes[plane], lanes_per_plane, width_bytes, counts);
    bits += plane_bits(counts, lanes_per_plane * words, total);
  }
  return bits;
}

std::uint64_t bitmap_bits(std::size_t ones, std::size_t sampled, std::size_t total) {
  if (ones == 0 || ones == sampled) {
    return kRunBits;
  }
  const std::size_t zeros = sampled - ones;
  const std::uint64_t cost =
      sampled * scaled_log2(sampled) - ones * scaled_log2(ones) - zeros * scaled_log2(zeros);
  // Its bytes take some dozens of values.
  constexpr std::uint64_t kValues = 48;
  return cost * total / (1024 * sampled) + kTableBits + kTableBitsPerValue * kValues;
}

void write_plane(Bytes plane, PayloadWriter& out) { write_sampled(plane, Sample::of(plane), out); }

void write_bitmap(Byte* bitmap, std::size_t count, PayloadWriter& out) {
  // Its many rare bytes are much of its cost, and a sample would miss them.
  const Bytes plane(bitmap, clear_padding(bitmap, count));
  write_sampled(plane, is_run(plane) ? Sample::of(plane.first(1)) : Sample::of_all(plane), out);
}

const Byte* find_plane(PayloadReader& in, std::size_t count, Byte* spare) {
  const Byte type = *in.take(1);
  if (is_sparse_plane(type)) {
    read_sparse(in, count, spare);
    return spare;
  }
  return decode_plane(static_cast<BlockType>(type), in, count, spare);
}

void read_plane(PayloadReader& in, std::size_t count, Byte* out) {
  move_to(out, find_plane(in, count, out), count);
}

bool is_sparse_plane(Byte type) { return type == kSparseType; }

}  // namespace huff::native
