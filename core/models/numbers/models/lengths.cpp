// Numbers that are mostly small, such as residuals: a plane codes each one's bit length and leading
// bits, and the bits below those are noise that goes raw.
#include <algorithm>

#include "entropy/byte_plane.hpp"
#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

using kernels::kGroupSize;
using kernels::LengthCoding;

constexpr unsigned kLeadingBits = 2;

// A group's floor leaves this many bits of its mean to the codes.
constexpr unsigned kMeanBitsAboveFloor = 2;
// Fewer groups do not earn back the table of their floors.
constexpr std::size_t kMinFlooredGroups = 16;
constexpr std::size_t kProbedGroups = 8;

constexpr std::size_t groups_of(std::size_t count) { return (count + kGroupSize - 1) / kGroupSize; }

// Calls `action` with the length kernels for `column`, of 4 or 8 bytes, and its numbers.
template <typename Action>
auto with_kernels(const Column& column, Action action) {
  const kernels::LengthKernels& cpu = *kernels::active().lengths;
  return column.width_bytes == 8 ? action(cpu.of_64, reinterpret_cast<std::uint64_t*>(column.data))
                                 : action(cpu.of_32, reinterpret_cast<std::uint32_t*>(column.data));
}

// Calls `action` with the column, or with a copy of 4 bytes a number if it has 2.
template <typename Action>
auto widened(const Column& column, Action action) {
  if (column.width_bytes != 2) {
    return action(column);
  }
  const ColumnBuffer wide(column.workspace, column.count, 4);
  kernels::active().numbers->widen(column.data, column.count, wide.data);
  return action(wide);
}

struct Split {
  Split(const Column& wide, const Byte* floors_bits)
      : codes(wide.workspace, wide.count, 1),
        low_bits(wide.workspace, wide.size_bytes()),
        size_bits(with_kernels(wide, [&](const auto& cpu, const auto* numbers) {
          return cpu.split(numbers, wide.count, {kLeadingBits, floors_bits}, codes.data,
                           low_bits.data());
        })) {}

  ColumnBuffer codes;
  Buffer low_bits;
  std::size_t size_bits;
};

std::uint64_t predicted_bits(const ColumnSample& wide, const Byte* floors_bits) {
  const Split split(wide, floors_bits);
  return wide.with(split.codes).planes_bits() + wide.for_all(split.size_bits);
}

// Floors follow the loudness of audio, but hurt where small numbers mix with large ones. A few
// groups show too little of the gain, so the floors may lose a little on them.
bool floors_pay(const Column& wide, const Byte* floors_bits) {
  const ColumnBuffer probe(wide.workspace, kProbedGroups * kGroupSize, wide.width_bytes);
  const std::size_t group_bytes = kGroupSize * wide.width_bytes;
  Byte probe_floors_bits[kProbedGroups];
  for (std::size_t i = 0; i < kProbedGroups; ++i) {
    const std::size_t group = (2 * i + 1) * (wide.count / kGroupSize) / (2 * kProbedGroups);
    std::memcpy(probe.data + i * group_bytes, wide.data + group * group_bytes, group_bytes);
    probe_floors_bits[i] = floors_bits[group];
  }
  const ColumnSample sample{probe, wide.count};
  const std::uint64_t plain_bits = predicted_bits(sample, nullptr);
  return predicted_bits(sample, probe_floors_bits) < plain_bits + plain_bits / 256;
}

void choose_floors(const Column& wide, std::span<Byte> floors_bits) {
  if (const std::size_t whole = wide.count / kGroupSize; whole >= kMinFlooredGroups) {
    wide.cpu().measure_groups(wide.data, whole, floors_bits.data());
    floors_bits.back() = floors_bits[whole - 1];
    for (Byte& bits : floors_bits) {
      bits -= std::min<Byte>(bits, kMeanBitsAboveFloor);
    }
    if (floors_pay(wide, floors_bits.data())) {
      return;
    }
  }
  std::fill(floors_bits.begin(), floors_bits.end(), 0);
}

std::optional<Proposal> propose(const ColumnSample& sample) {
  constexpr std::uint64_t kRunOfFloorsBits = 16;
  return widened(sample, [&](const Column& wide) {
    return Proposal{kRunOfFloorsBits + predicted_bits(sample.with(wide), nullptr)};
  });
}

bool write(const Column& column, const Proposal& /*proposal*/, PayloadWriter& out) {
  widened(column, [&](const Column& wide) {
    const ColumnBuffer floors(wide.workspace, groups_of(wide.count), 1);
    choose_floors(wide, {floors.data, floors.count});
    const Split split(wide, floors.data);
    write_plane({floors.data, floors.count}, out);
    write_plane({split.codes.data, wide.count}, out);
    out.put({split.low_bits.data(), (split.size_bits + 7) / 8});
  });
  return true;
}

void read_wide(PayloadReader& in, const Column& wide) {
  const Buffer floors(wide.workspace, groups_of(wide.count));
  const Buffer codes(wide.workspace, wide.count);
  read_plane(in, groups_of(wide.count), floors.data());
  read_plane(in, wide.count, codes.data());
  with_kernels(wide, [&](const auto& cpu, auto* numbers) {
    const LengthCoding coding{kLeadingBits, floors.data()};
    const std::size_t size_bits = cpu.count_low_bits(codes.data(), wide.count, coding);
    if (size_bits == kernels::kBadLengthCode) {
      throw Damage("it has a length code that is too large");
    }
    cpu.join(codes.data(), wide.count, coding, in.take_bits(size_bits), numbers);
  });
}

void read(PayloadReader& in, const Column& column) {
  if (column.width_bytes != 2) {
    read_wide(in, column);
    return;
  }
  const ColumnBuffer wide(column.workspace, column.count, 4);
  read_wide(in, wide);
  kernels::active().numbers->narrow(wide.data, wide.count, column.data);
}

}  // namespace

const Model kLengthsModel = {"records", 2, propose, write, read};

}  // namespace huff::native
