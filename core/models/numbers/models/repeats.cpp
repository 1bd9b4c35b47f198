// Numbers of which many are one value, such as zero or a mark for "missing", or come in runs.
#include "models/numbers/models/repeats.hpp"

#include <array>

#include "entropy/byte_plane.hpp"

namespace huff::native {
namespace {

using kernels::Repeats;

// Fewer repeats than one in so many are not worth a bitmap.
constexpr std::size_t kMinShare = 16;

// The commonest of some of the numbers, unless hashes collide.
std::uint64_t common_value(const ColumnSample& sample) {
  std::array<Byte, 256> counts{};
  std::uint64_t common = 0;
  unsigned most = 0;
  for (std::size_t i = 0; i < sample.count; i += 5) {
    const unsigned count = ++counts[hash_of(sample[i], 8)];
    common = count > most ? sample[i] : common;
    most = std::max(most, count);
  }
  return common;
}

std::size_t count_repeats(const ColumnSample& sample, Repeats repeats) {
  const Buffer bitmap(sample.workspace, bitmap_bytes(sample.count));
  const Buffer kept(sample.workspace, sample.size_bytes());
  return sample.count -
         sample.cpu().drop_repeats(sample.data, sample.count, repeats, bitmap.data(), kept.data());
}

std::optional<Proposal> propose(const ColumnSample& sample) {
  const Repeats common{false, common_value(sample)};
  const Repeats runs{true, 0};
  const std::size_t commons = count_repeats(sample, common);
  const std::size_t in_runs = count_repeats(sample, runs);
  if (kMinShare * std::max(commons, in_runs) < sample.count) {
    return std::nullopt;
  }
  // Without the common value its runs are gone too, and the rest has no gaps to jump.
  const Repeats repeats = 4 * commons >= 3 * in_runs ? common : runs;
  return Proposal{.bits = 8 * (1 + sample.width_bytes) +
                          bits_without_repeats(sample, repeats, ModelId::repeats),
                  .is_sure = !repeats.are_runs && 4 * commons >= 3 * sample.count,
                  .repeats = repeats};
}

bool write(const Column& column, const Proposal& proposal, PayloadWriter& out) {
  out.put(proposal.repeats.are_runs ? 1 : 0);
  out.put(proposal.repeats.value, column.width_bytes);
  write_without_repeats(column, proposal.repeats, ModelId::repeats, out);
  return true;
}

void read(PayloadReader& in, const Column& column) {
  const Byte kind = *in.take(1);
  if (kind > 1) {
    throw Damage("it has repeats of no known kind");
  }
  read_without_repeats(in, column, {kind == 1, read_number(in, column)}, ModelId::repeats);
}

}  // namespace

std::uint64_t bits_without_repeats(const ColumnSample& sample, Repeats repeats, ModelId limit) {
  const Buffer bitmap(sample.workspace, bitmap_bytes(sample.count));
  ColumnBuffer kept(sample);
  kept.count =
      sample.cpu().drop_repeats(sample.data, sample.count, repeats, bitmap.data(), kept.data);
  const auto total = static_cast<std::size_t>(sample.for_all(kept.count));
  return bitmap_bits(kept.count, sample.count, sample.total) +
         (kept.count == 0 ? 0 : choose_model({kept, total}, limit).bits);
}

void write_without_repeats(const Column& column, Repeats repeats, ModelId limit,
                           PayloadWriter& out) {
  const Buffer bitmap(column.workspace, bitmap_bytes(column.count));
  Column kept = column;
  kept.count =
      column.cpu().drop_repeats(column.data, column.count, repeats, bitmap.data(), kept.data);
  write_bitmap(bitmap.data(), column.count, out);
  if (kept.count != 0) {
    write_column(kept, limit, out);
  }
}

void read_without_repeats(PayloadReader& in, const Column& column, Repeats repeats, ModelId limit) {
  const Buffer bitmap(column.workspace, bitmap_bytes(column.count));
  read_plane(in, bitmap_bytes(column.count), bitmap.data());
  const ColumnBuffer kept(column.workspace,
                          kernels::active().count_ones(bitmap.data(), column.count),
                          column.width_bytes);
  if (kept.count != 0) {
    read_column(in, kept, limit);
  } else if (repeats.value == 0) {
    std::memset(column.data, 0, column.size_bytes());
    return;
  }
  column.cpu().restore_repeats(bitmap.data(), column.count, repeats, kept.data, column.data);
}

const Model kRepeatsModel = {"repeats", 2, propose, write, read};

}  // namespace huff::native
