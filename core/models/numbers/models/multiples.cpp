// Numbers that lie on a grid, such as whole seconds counted in nanoseconds, or 16-bit audio in
// wider samples: their quotients. A number off the grid only gets a large one.
#include <numeric>

#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

// So many differences share a factor by chance once in a million times.
constexpr std::size_t kProbedPairs = 20;

// Counted from the lowest signed number, so that no difference wraps around.
std::uint64_t height(const Column& column, std::size_t index) {
  return column[index] ^ (column.mask() / 2 + 1);
}

std::uint64_t common_step(const ColumnSample& sample) {
  std::uint64_t step = 0;
  std::size_t pairs = 0;
  for (std::size_t i = 1; i < sample.count && pairs < kProbedPairs && step != 1; i += 3) {
    const std::uint64_t a = height(sample, i - 1);
    const std::uint64_t b = height(sample, i);
    if (a != b) {
      const std::uint64_t distance = a > b ? a - b : b - a;
      step = step == 0 ? distance : std::gcd(step, distance % step);
      ++pairs;
    }
  }
  return pairs == kProbedPairs ? step : 1;
}

std::optional<Proposal> propose(const ColumnSample& sample) {
  const std::uint64_t step = common_step(sample);
  if (step == 1) {
    return std::nullopt;
  }
  const auto shift_bits = static_cast<unsigned>(std::countr_zero(step));
  const kernels::Multiples multiples{.base = height(sample, 0) % step + sample.mask() / 2 + 1,
                                     .factor = step >> shift_bits,
                                     .shift_bits = shift_bits};
  const ColumnBuffer quotients(sample);
  sample.cpu().to_quotients(sample.data, sample.count, multiples, quotients.data);
  Proposal proposal = choose_model(sample.with(quotients), ModelId::multiples);
  proposal.bits += 8 * (1 + 2 * sample.width_bytes);
  proposal.multiples = multiples;
  return proposal;
}

bool write(const Column& column, const Proposal& proposal, PayloadWriter& out) {
  out.put(proposal.multiples.base, column.width_bytes);
  out.put(proposal.multiples.factor, column.width_bytes);
  out.put(proposal.multiples.shift_bits);
  column.cpu().to_quotients(column.data, column.count, proposal.multiples, column.data);
  write_column(column, proposal, ModelId::multiples, out);
  return true;
}

void read(PayloadReader& in, const Column& column) {
  const kernels::Multiples multiples{read_number(in, column), read_number(in, column), *in.take(1)};
  if (multiples.shift_bits >= 8 * column.width_bytes) {
    throw Damage("it has multiples whose shift is too large");
  }
  read_column(in, column, ModelId::multiples);
  column.cpu().from_quotients(column.data, column.count, multiples);
}

}  // namespace

const Model kMultiplesModel = {"multiples", 2, propose, write, read};

}  // namespace huff::native
