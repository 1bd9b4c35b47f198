// Records blocks with models that are forced on hostile numbers, and decoded without a checksum.
#include <gtest/gtest.h>

#include <bit>
#include <cfenv>
#include <limits>
#include <random>

#include "models/numbers/records.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"

namespace huff::test {
namespace {

using huff::Byte;
using native::ModelId;
using native::Proposal;

Proposal chain(std::initializer_list<ModelId> models) {
  Proposal proposal{0};
  for (const ModelId model : models) {
    proposal.chain |= Proposal::bit(model);
  }
  return proposal;
}

// As two fields of each record, the second relative to the first.
Bytes payload_of(const Bytes& content, std::size_t field_bytes, const Proposal& proposal) {
  native::Shape shape{.record_bytes = 2 * field_bytes, .field_count = 2};
  shape.field_list[0] = {field_bytes, false, proposal};
  shape.field_list[1] = {field_bytes, true, proposal};
  Bytes payload(4 * content.size() + 8192);
  native::PayloadWriter writer(huff::Workspace::of_thread(),
                               {reinterpret_cast<Byte*>(payload.data()), payload.size()});
  native::write_records(huff::as_symbols(GuardedBuffer(content).bytes()), shape, writer);
  payload.resize(writer.size_bytes());
  return payload;
}

// Nothing, if it is refused.
std::optional<Bytes> content_of(const Bytes& payload, std::size_t size_bytes) {
  const GuardedBuffer in(payload);
  const GuardedBuffer out(size_bytes);
  native::PayloadReader reader(huff::Workspace::of_thread(), huff::as_symbols(in.bytes()),
                               payload.size());
  try {
    native::read_records(reader, {{native::BlockType::records, size_bytes, payload.size()},
                                  {reinterpret_cast<Byte*>(out.bytes().data()), size_bytes},
                                  0,
                                  nullptr});
  } catch (const native::Damage&) {
    return std::nullopt;
  } catch (const native::UnknownFeature&) {
    return std::nullopt;
  }
  return Bytes(out.bytes().begin(), out.bytes().end());
}

void expect_records_round_trip(const Bytes& content, std::size_t field_bytes,
                               const Proposal& proposal) {
  const Bytes payload = payload_of(content, field_bytes, proposal);
  for_each_cpu([&](Cpu cpu) {
    SCOPED_TRACE(std::string(name(cpu)) + ", chain " + std::to_string(proposal.chain) + ", " +
                 std::to_string(content.size()) + " bytes in fields of " +
                 std::to_string(field_bytes));
    EXPECT_TRUE(payload_of(content, field_bytes, proposal) == payload);
    EXPECT_TRUE(content_of(payload, content.size()) == content);
  });
}

// The smallest and largest integers in turn, signed and unsigned, among runs and noise.
Bytes extremes(std::size_t count, std::size_t width_bytes) {
  std::mt19937_64 random(count);
  const std::uint64_t sign = std::uint64_t{1} << (8 * width_bytes - 1);
  Bytes bytes;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t turn = i / 2 % 2;
    const std::uint64_t kinds[] = {sign - turn, -turn, 7, random()};
    for (std::size_t byte = 0; byte < width_bytes; ++byte) {
      bytes.push_back(static_cast<std::byte>(kinds[i / 40 % 4] >> 8 * byte));
    }
  }
  return bytes;
}

// Decimals, among every class of float and random bits.
template <typename Float, typename Bits>
Bytes hostile_floats(std::size_t count, std::uint32_t seed) {
  using Limits = std::numeric_limits<Float>;
  constexpr Bits kSign = Bits{1} << (8 * sizeof(Bits) - 1);
  const Float edges[] = {0,
                         Limits::infinity(),
                         Limits::denorm_min(),
                         Limits::min(),
                         Limits::max(),
                         0x1p24,
                         0x1p31,
                         0x1p51,
                         0x1p53,
                         0x1p63};
  std::mt19937_64 random(seed);
  std::vector<Bits> floats;
  for (std::size_t i = 0; i < count; ++i) {
    // Next to infinity are signalling NaNs, and next to zero subnormals and quiet NaNs.
    const Bits edge = std::bit_cast<Bits>(edges[random() % std::size(edges)]) + random() % 5 - 2;
    const auto decimal = std::bit_cast<Bits>(static_cast<Float>(random() % 100000) / 1000);
    const auto kind = random() % 16;
    floats.push_back((kind == 0 ? edge : kind == 1 ? random() : decimal) ^ (random() & kSign));
  }
  const auto bytes = std::as_bytes(std::span(floats));
  return {bytes.begin(), bytes.end()};
}

// Each rounding mode: as it is, with subnormals flushed to zero, and with every exception trapped.
void for_each_float_environment(const std::function<void()>& body) {
  for (const int rounding : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    for (const int variant : {0, 1, 2}) {
      std::fenv_t environment;
      std::fesetround(rounding);
      std::feclearexcept(FE_ALL_EXCEPT);
      std::fegetenv(&environment);
#if defined(__x86_64__)
      environment.__mxcsr |= variant == 1 ? 0x8040 : 0;
#elif defined(__aarch64__)
      environment.__fpcr |= variant == 1 ? 1 << 24 : 0;
#endif
      std::fesetenv(&environment);
      feenableexcept(variant == 2 ? FE_ALL_EXCEPT : 0);
      body();
      const bool is_untouched = std::fegetround() == rounding && !std::fetestexcept(FE_ALL_EXCEPT);
      std::fesetenv(FE_DFL_ENV);
      EXPECT_TRUE(is_untouched) << rounding << ' ' << variant;
    }
  }
}

TEST(RecordsBlock, EveryModelTakesTheSmallestAndLargestIntegersInTurn) {
  for (const std::size_t field_bytes : {1, 2, 3, 4, 8}) {
    for (const std::size_t records : {16, 63, 64, 65, 1100}) {
      const Bytes content = extremes(2 * records + 1, field_bytes);
      const ModelId last = field_bytes == 1 ? ModelId::planes : ModelId::lengths;
      for (unsigned order = 0; order <= kernels::kMaxOrder; ++order) {
        Proposal differences = chain({ModelId::differences, last});
        differences.differences = {order, 0x8765432112345678U * (order % 2)};
        expect_records_round_trip(content, field_bytes, differences);
      }
      if (field_bytes == 1) {
        continue;
      }
      for (const ModelId model :
           {ModelId::planes, ModelId::rotated, ModelId::lengths, ModelId::table}) {
        expect_records_round_trip(content, field_bytes, chain({model}));
      }
      Proposal multiples = chain({ModelId::multiples, last});
      multiples.multiples = {
          .base = 77, .factor = 125, .shift_bits = static_cast<unsigned>(records % 4)};
      expect_records_round_trip(content, field_bytes, multiples);
      for (const bool are_runs : {false, true}) {
        Proposal repeats = chain({ModelId::repeats});
        repeats.repeats = {are_runs, 7};
        expect_records_round_trip(content, field_bytes, repeats);
      }
    }
  }
}

TEST(RecordsBlock, DecimalsKeepEveryBitPatternAtAnyDigits) {
  for (unsigned digits = 0; digits <= kernels::kMaxDecimalDigits; ++digits) {
    Proposal decimals = chain({ModelId::decimals, ModelId::lengths});
    decimals.digits = digits;
    expect_records_round_trip(hostile_floats<float, std::uint32_t>(2001, digits), 4, decimals);
    expect_records_round_trip(hostile_floats<double, std::uint64_t>(2001, digits), 8, decimals);
  }
}

TEST(RecordsBlock, TheCallersFloatEnvironmentChangesNothingAndIsKept) {
  for (const Bytes& in : {hostile_floats<float, std::uint32_t>(20000, 1),
                          hostile_floats<double, std::uint64_t>(10000, 2)}) {
    const Bytes stream = encoded(in);
    // Only decimals get there.
    ASSERT_LT(stream.size(), in.size() * 3 / 4);
    for_each_cpu([&](Cpu cpu) {
      for_each_float_environment([&] {
        EXPECT_TRUE(encoded(in) == stream) << name(cpu);
        EXPECT_TRUE(decoded(stream, in.size()) == in) << name(cpu);
      });
    });
  }
}

TEST(RecordsBlock, TheLongestChainFitsItsWorkingMemory) {
  Proposal all =
      chain({ModelId::decimals, ModelId::multiples, ModelId::differences, ModelId::lengths});
  all.multiples = {0, 1, 0};
  for (const std::size_t field_bytes : {3, 4, 8}) {
    expect_records_round_trip(extremes(65536 / field_bytes, field_bytes), field_bytes, all);
  }
}

TEST(RecordsBlock, ADamagedPayloadGivesTheSameOnEveryPathWhateverCameBefore) {
  constexpr std::size_t kSizeBytes = 16384;
  // The header of a short stream whose sizes are wide.
  constexpr std::size_t kHeaderBytes = 14;
  std::mt19937 random(1);
  std::size_t accepted = 0;
  for (const KnownArray& array : known_arrays(kSizeBytes)) {
    const Bytes payload = slice(encoded(array.bytes), kHeaderBytes, kSizeBytes);
    for (std::size_t round = 0; round < 60; ++round) {
      Bytes damaged = payload;
      damaged[round < 40 ? round : random() % damaged.size()] ^= std::byte{1} << random() % 8;
      const std::optional<Bytes> expected = content_of(damaged, kSizeBytes);
      accepted += expected ? 1 : 0;
      for_each_cpu([&](Cpu cpu) {
        std::memset(Buffer(Workspace::of_thread(), 8 * kSizeBytes).data(),
                    static_cast<Byte>(random()), 8 * kSizeBytes);
        EXPECT_TRUE(content_of(damaged, kSizeBytes) == expected) << array.kind << ' ' << name(cpu);
      });
    }
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace huff::test
