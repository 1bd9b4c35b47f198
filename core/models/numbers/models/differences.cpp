// Numbers that follow from those before them, such as audio, counters and timestamps: differences
// of order 0 to 4, less their usual value.
#include <algorithm>
#include <array>
#include <utility>

#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

using kernels::Differences;
using kernels::kMaxOrder;

constexpr std::size_t kStretch = ColumnSample::kStretch;
constexpr std::size_t kUsable = kStretch - kMaxOrder;

template <std::size_t kWidth>
void close_up(const Byte* stretches, std::size_t count, Byte* out) {
  for (std::size_t i = 0; i < count; ++i) {
    std::memcpy(out + i * kUsable * kWidth, stretches + (i * kStretch + kMaxOrder) * kWidth,
                kUsable * kWidth);
  }
}

// A sample's residuals, without those that reach into the stretch before.
class Residuals {
 public:
  explicit Residuals(const ColumnSample& sample)
      : sample_(sample),
        all_(sample),
        usable_(sample.workspace, sample.count / kStretch * kUsable, sample.width_bytes) {}

  const Column& of(Differences differences) {
    constexpr std::array kByWidth = {close_up<1>, close_up<2>, close_up<4>, close_up<8>};
    cpu_.to_residuals(sample_.data, sample_.count, differences, all_.data);
    kByWidth[std::countr_zero(sample_.width_bytes)](all_.data, sample_.count / kStretch,
                                                    usable_.data);
    return usable_;
  }

  // Grows with their cost, and takes a fraction of the time.
  std::uint32_t bit_lengths(Differences differences) {
    return cpu_.sum_bit_lengths(of(differences).data, usable_.count);
  }

  // The median of some differences of this order.
  std::uint64_t median(unsigned order) {
    const Column& folded = of({order, 0});
    const auto difference = [&](std::size_t i) { return folded[i] >> 1 ^ -(folded[i] & 1); };
    // Measured from one of them, they do not wrap around.
    std::array<std::int64_t, 15> offsets;
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      offsets[i] = folded.with_sign(difference(i * folded.count / offsets.size()) - difference(0));
    }
    const auto middle = offsets.begin() + offsets.size() / 2;
    std::nth_element(offsets.begin(), middle, offsets.end());
    return (difference(0) + *middle) & folded.mask();
  }

 private:
  const ColumnSample& sample_;
  const kernels::ColumnKernels& cpu_ = sample_.cpu();
  ColumnBuffer all_;
  ColumnBuffer usable_;
};

std::optional<Proposal> propose(const ColumnSample& sample) {
  if (sample.count < kStretch) {
    return std::nullopt;
  }
  Residuals residuals(sample);
  Differences best{0, 0};
  std::uint32_t best_bits = UINT32_MAX;
  const auto wins = [&](Differences differences) {
    const std::uint32_t bits = residuals.bit_lengths(differences);
    best = bits < best_bits ? differences : best;
    return bits < std::exchange(best_bits, std::min(bits, best_bits));
  };
  for (unsigned order = 0; order <= kMaxOrder && wins({order, 0}); ++order) {
  }
  // The last order may only have removed a steady offset, which a centre does with less noise.
  if (best.order <= 2) {
    const unsigned order = std::max(best.order, 1U) - 1;
    wins({order, residuals.median(order)});
  }
  // The bit lengths of noise fall one short of its width. A plane gains nothing from a centre.
  const std::size_t count = sample.count / kStretch * kUsable;
  if (best_bits + count * 3 / 2 > count * 8 * sample.width_bytes ||
      (sample.width_bytes == 1 && best.order == 0)) {
    return std::nullopt;
  }
  Proposal proposal =
      choose_model(sample.with(residuals.of(best)), ModelId::differences, ModelId::lengths);
  proposal.bits += 8 * (1 + (1 + best.order) * sample.width_bytes);
  proposal.differences = best;
  return proposal;
}

// The differences just before the column that make its first residuals zero.
std::array<std::uint64_t, kMaxOrder + 1> starts_of(const Column& column, Differences differences) {
  const unsigned order = differences.order;
  std::array<std::uint64_t, kMaxOrder + 1> starts{};
  for (unsigned i = 0; i < order; ++i) {
    std::uint64_t difference = column[i];
    for (unsigned k = 0; k <= i; ++k) {
      difference -= std::exchange(starts[k], difference);
    }
  }
  starts[order] = differences.centre;
  for (unsigned i = 0; i < order; ++i) {
    for (unsigned k = 0; k < order; ++k) {
      starts[k] -= starts[k + 1];
    }
  }
  return starts;
}

bool write(const Column& column, const Proposal& proposal, PayloadWriter& out) {
  const Differences differences = proposal.differences;
  const auto starts = starts_of(column, differences);
  out.put(differences.order);
  for (unsigned k = 0; k <= differences.order; ++k) {
    out.put(starts[k], column.width_bytes);
  }
  const ColumnBuffer residuals(column);
  column.cpu().to_residuals(column.data, column.count, differences, residuals.data);
  std::memset(residuals.data, 0, differences.order * column.width_bytes);
  write_column(residuals, proposal, ModelId::differences, out);
  return true;
}

void read(PayloadReader& in, const Column& column) {
  const unsigned order = *in.take(1);
  if (order > kMaxOrder) {
    throw Damage("it has differences of an order above 4");
  }
  std::array<std::uint64_t, kMaxOrder + 1> starts{};
  for (unsigned k = 0; k <= order; ++k) {
    starts[k] = read_number(in, column);
  }
  read_column(in, column, ModelId::differences);
  column.cpu().from_residuals(column.data, column.count, {order, starts[order]}, starts.data());
}

}  // namespace

const Model kDifferencesModel = {"differences", 1, propose, write, read};

}  // namespace huff::native
