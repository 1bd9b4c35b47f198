// Numbers that take few values, such as labels and quantized weights: a table of the values, and a
// plane of indexes into it.
#include <array>

#include "entropy/byte_plane.hpp"
#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

constexpr std::size_t kMaxValues = 256;

// Numbers the values in the order in which they first appear. More slots mean fewer collisions,
// and longer to clear.
template <unsigned kSlotBits>
class ValueTable {
 public:
  // Returns false if that would take more than `limit` values.
  bool index(const Column& column, std::size_t first, std::size_t end, std::size_t limit,
             Byte* indexes) {
    for (std::size_t i = first; i < end; ++i) {
      const std::uint64_t number = column[i];
      std::size_t slot = hash_of(number, kSlotBits);
      while (slots_[slot] == 0 || values_[slots_[slot]] != number) {
        if (slots_[slot] != 0) {
          slot = (slot + 1) % slots_.size();
        } else if (size_ == limit) {
          return false;
        } else {
          values_[slots_[slot] = ++size_] = number;
        }
      }
      indexes[i] = slots_[slot] - 1;
    }
    return true;
  }

  [[nodiscard]] std::span<const std::uint64_t> values() const { return {&values_[1], size_}; }

 private:
  std::array<std::uint16_t, 1U << kSlotBits> slots_{};  // Places in `values_`; 0 is none.
  std::array<std::uint64_t, 1 + kMaxValues> values_;
  std::size_t size_ = 0;
};

std::optional<Proposal> propose(const ColumnSample& sample) {
  // Of 64 draws from a full table, 57 differ. Of 256 draws, 162 do.
  constexpr std::size_t kFirstDraws = 64;
  constexpr std::size_t kMostAtFirst = 61;
  // Length codes tell small numbers apart just as well.
  constexpr std::size_t kSmallBits = 6;
  if (sample.count < kFirstDraws ||
      sample.cpu().sum_bit_lengths(sample.data, sample.count) < kSmallBits * sample.count) {
    return std::nullopt;
  }
  ValueTable<9> table;
  const ColumnBuffer indexes(sample.workspace, sample.count, 1);
  if (!table.index(sample, 0, kFirstDraws, kMostAtFirst, indexes.data) ||
      !table.index(sample, kFirstDraws, sample.count, std::max(kMostAtFirst, sample.count * 3 / 4),
                   indexes.data)) {
    return std::nullopt;
  }
  // Chao's estimate of the values that the sample missed, from those seen in one stretch and in
  // two.
  std::array<std::uint16_t, kMaxValues> stretches_of{};
  for (std::size_t i = 0; i < sample.count; ++i) {
    stretches_of[indexes.data[i]] |= 1U << i / ColumnSample::kStretch;
  }
  std::size_t once = 0;
  std::size_t twice = 0;
  for (std::size_t i = 0; i < table.values().size(); ++i) {
    const unsigned others = stretches_of[i] & (stretches_of[i] - 1);
    once += others == 0 ? 1 : 0;
    twice += others != 0 && (others & (others - 1)) == 0 ? 1 : 0;
  }
  const std::size_t values = table.values().size() + once * once / (2 * twice + 1);
  if (values > kMaxValues + kMaxValues / 2 || once > 8 * (twice + 1)) {
    return std::nullopt;
  }
  // It is the slowest model to write, and the sample flatters it.
  const std::uint64_t bits = sample.with(indexes).planes_bits() + 8 * sample.width_bytes * values;
  return Proposal{bits + bits / 8};
}

bool write(const Column& column, const Proposal& /*proposal*/, PayloadWriter& out) {
  ValueTable<12> table;
  const Buffer indexes(column.workspace, column.count);
  if (!table.index(column, 0, column.count, kMaxValues, indexes.data())) {
    return false;
  }
  out.put(table.values().size() - 1);
  for (const std::uint64_t value : table.values()) {
    out.put(value, column.width_bytes);
  }
  write_plane({indexes.data(), column.count}, out);
  return true;
}

template <std::size_t kWidth>
void look_up(const Byte* indexes, std::size_t count, const Byte* values, Byte* out) {
  for (std::size_t i = 0; i < count; ++i) {
    std::memcpy(out + i * kWidth, values + indexes[i] * kWidth, kWidth);
  }
}

void read(PayloadReader& in, const Column& column) {
  std::array<Byte, kMaxValues * kernels::kWordBytes> values{};
  const std::size_t size_bytes = (*in.take(1) + 1) * column.width_bytes;
  std::memcpy(values.data(), in.take(size_bytes), size_bytes);
  const Buffer spare(column.workspace, column.count);
  const auto copy = column.width_bytes == 2   ? look_up<2>
                    : column.width_bytes == 4 ? look_up<4>
                                              : look_up<8>;
  copy(find_plane(in, column.count, spare.data()), column.count, values.data(), column.data);
}

}  // namespace

const Model kTableModel = {"table", 2, propose, write, read};

}  // namespace huff::native
