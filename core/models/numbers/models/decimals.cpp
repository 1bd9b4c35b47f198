// Floats that were decimals with few digits: integers to divide by a power of ten, and corrections
// for each float that this misses, so that every bit pattern comes back.
#include <cfenv>

#include "models/numbers/models/repeats.hpp"

namespace huff::native {
namespace {

constexpr kernels::Repeats kExact{false, 0};
constexpr std::size_t kProbedFloats = 32;

// Rounds to nearest, keeps subnormals and traps nothing, whatever the caller has set. The caller
// gets its modes and flags back.
class DefaultFloatEnvironment {
 public:
  DefaultFloatEnvironment() {
    std::fegetenv(&callers_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultFloatEnvironment(const DefaultFloatEnvironment&) = delete;
  DefaultFloatEnvironment& operator=(const DefaultFloatEnvironment&) = delete;
  ~DefaultFloatEnvironment() { std::fesetenv(&callers_); }

 private:
  std::fenv_t callers_;
};

unsigned fraction_bits(const Column& floats) { return floats.width_bytes == 4 ? 23 : 52; }

// Copies some of the floats whose size a decimal can have, and returns how many.
std::size_t pick_floats(const ColumnSample& sample, Byte* out) {
  const std::uint64_t bias = sample.width_bytes == 4 ? 127 : 1023;
  constexpr std::uint64_t kSmallestPower = 64;
  std::size_t count = 0;
  // An odd step meets every place in a stretch.
  for (std::size_t i = 0; i < sample.count; i += sample.count / kProbedFloats + 1) {
    const std::uint64_t bits = sample[i];
    const std::uint64_t exponent = (bits & sample.mask() / 2) >> fraction_bits(sample);
    std::memcpy(out + count * sample.width_bytes, &bits, sizeof bits);
    count += exponent + kSmallestPower >= bias && exponent < bias + fraction_bits(sample) ? 1 : 0;
  }
  return count;
}

// The digits that make integers and corrections shortest, if those are shorter than the floats.
std::optional<unsigned> choose_digits(const Column& floats) {
  const kernels::ColumnKernels& cpu = floats.cpu();
  const ColumnBuffer integers(floats);
  const ColumnBuffer corrections(floats);
  std::optional<unsigned> best;
  // A float that is no decimal takes this much at any number of digits.
  std::uint64_t best_bits = fraction_bits(floats) * floats.count;
  for (unsigned digits = 0; digits <= kernels::kMaxDecimalDigits; ++digits) {
    cpu.to_decimals(floats.data, floats.count, digits, integers.data, corrections.data);
    cpu.to_residuals(integers.data, floats.count, {0, 0}, integers.data);
    const std::uint32_t integer_bits = cpu.sum_bit_lengths(integers.data, floats.count);
    const std::uint32_t correction_bits = cpu.sum_bit_lengths(corrections.data, floats.count);
    if (integer_bits + correction_bits < best_bits) {
      best = digits;
      best_bits = integer_bits + correction_bits;
    }
    if (correction_bits == 0 || integer_bits >= best_bits) {
      break;
    }
  }
  return best;
}

std::optional<Proposal> propose(const ColumnSample& sample) {
  ColumnBuffer floats(sample.workspace, kProbedFloats, sample.width_bytes);
  floats.count = pick_floats(sample, floats.data);
  if (floats.count < kProbedFloats / 4) {
    return std::nullopt;
  }
  const DefaultFloatEnvironment environment;
  const std::optional<unsigned> digits = choose_digits(floats);
  if (!digits) {
    return std::nullopt;
  }
  const ColumnBuffer integers(sample);
  const ColumnBuffer corrections(sample);
  sample.cpu().to_decimals(sample.data, sample.count, *digits, integers.data, corrections.data);
  Proposal proposal = choose_model(sample.with(integers), ModelId::decimals, ModelId::lengths);
  const std::uint64_t correction_bits =
      bits_without_repeats(sample.with(corrections), kExact, ModelId::decimals);
  // Short decimals have dense bits, which no other model but a table sees through.
  proposal.is_sure = !proposal.has(ModelId::table) && correction_bits < proposal.bits / 2 &&
                     proposal.bits < fraction_bits(sample) * std::uint64_t{sample.total} * 2 / 3;
  proposal.bits += 8 + correction_bits;
  proposal.digits = *digits;
  return proposal;
}

bool write(const Column& column, const Proposal& proposal, PayloadWriter& out) {
  const DefaultFloatEnvironment environment;
  const ColumnBuffer corrections(column);
  column.cpu().to_decimals(column.data, column.count, proposal.digits, column.data,
                           corrections.data);
  out.put(proposal.digits);
  write_column(column, proposal, ModelId::decimals, out);
  write_without_repeats(corrections, kExact, ModelId::decimals, out);
  return true;
}

void read(PayloadReader& in, const Column& column) {
  const unsigned digits = *in.take(1);
  if (digits > kernels::kMaxDecimalDigits) {
    throw Damage("it has decimals of more than 22 digits");
  }
  read_column(in, column, ModelId::decimals);
  const ColumnBuffer corrections(column);
  read_without_repeats(in, corrections, kExact, ModelId::decimals);
  const DefaultFloatEnvironment environment;
  column.cpu().from_decimals(column.data, column.count, digits, corrections.data);
}

}  // namespace

const Model kDecimalsModel = {"decimals", 4, propose, write, read};

}  // namespace huff::native
