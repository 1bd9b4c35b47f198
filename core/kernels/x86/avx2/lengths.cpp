#include "kernels/generic/numbers/lengths.hpp"

#include <immintrin.h>

#include <type_traits>

#include "kernels/generic/byte_table.hpp"

namespace huff::kernels {
namespace {

using Bytes = VectorOf<Byte, 32>;

// Each half of a vector takes a *bunch* of four numbers of 32 bits, or two of 64, from one load.
// A first pass over a strip finds the sizes and places of its numbers, as bytes, and a second
// cuts them out. In one pass, each step would wait for the one before.
template <typename T>
class Joiner {
 public:
  static void join(const Byte* codes, std::size_t count, LengthCoding coding, const Byte* low_bits,
                   T* numbers) {
    const std::size_t whole = count - count % sizeof(Bytes);
    std::size_t position_bits = 0;
    for (std::size_t first = 0; first < whole; first += kStrip) {
      const std::size_t end = first + kStrip < whole ? first + kStrip : whole;
      Joiner strip;
      const std::size_t end_bits = strip.locate(codes, first, end, coding, position_bits % 8);
      if (end_bits == kTooWide) {
        position_bits = join_some(codes, first, end, coding, low_bits, position_bits, numbers);
      } else {
        strip.cut(low_bits + position_bits / 8, end - first, numbers + first);
        position_bits += end_bits - position_bits % 8;
      }
    }
    join_some(codes, whole, count, coding, low_bits, position_bits, numbers);
  }

 private:
  static constexpr std::size_t kStrip = 256;
  static constexpr std::size_t kBunch = 16 / sizeof(T);
  static constexpr std::size_t kTooWide = SIZE_MAX;
  // So many bits lie within sizeof(T) bytes wherever they start.
  static constexpr Byte kMaxBits = 8 * sizeof(T) - 7;

  using Numbers = VectorOf<T, 32>;
  // A byte for each number of a bunch.
  using Bunch = std::conditional_t<kBunch == 4, std::uint32_t, std::uint16_t>;
  using Bunches = VectorOf<Bunch, 32>;
  static constexpr auto kEachByte = static_cast<Bunch>(0x01010101);

  // Controls that take a byte for each lane to all bytes of the lane, and to its lowest alone.
  static constexpr ByteTable<2, 32> kSpread{[](unsigned row, unsigned i) {
    return row == 0 || i % sizeof(T) == 0 ? i / sizeof(T) : 0x80;
  }};

  // Returns where the strip's low bits end, or kTooWide if a number has more than kMaxBits.
  std::size_t locate(const Byte* codes, std::size_t first, std::size_t end, LengthCoding coding,
                     Bunch start_bits) {
    Bunches total = Bunches{} + start_bits;
    Bytes widest{};
    for (std::size_t i = 0; first + i < end; i += sizeof(Bytes)) {
      const auto step = load<Bytes>(codes + first + i);
      const Bytes above_floor = bytewise_bits_above_floor(step, coding.leading_bits);
      const Bytes sizes = above_floor + static_cast<Byte>(coding.floor_bits(first + i));
      const Bunches bunch_sizes = (Bunches)sizes * kEachByte >> 8 * (kBunch - 1);
      const Bunches bunch_starts = running_sums(bunch_sizes, total) - bunch_sizes;
      const Bunches starts = ((Bunches)sizes << 8 | bunch_starts % 8) * kEachByte;
      store(bunch_bytes_ + i / kBunch, bunch_starts / 8);
      store(first_bytes_ + i, starts >> 3 & Bunch{15 * kEachByte});
      store(first_bits_ + i, (Bytes)starts & 7);
      store(sizes_bits_ + i, sizes);
      store(tops_ + i, step - (Bytes)((Bunches)above_floor << coding.leading_bits));
      widest = sizes > widest ? sizes : widest;
    }
    return _mm256_movemask_epi8((__m256i)(widest > kMaxBits)) == 0 ? total[0] : kTooWide;
  }

  void cut(const Byte* low_bits, std::size_t count, T* numbers) const {
#pragma GCC unroll 2
    for (std::size_t i = 0; i < count; i += 2 * kBunch) {
      const auto spread = [i](const Byte* bytes, std::size_t row) {
        return (Numbers)_mm256_shuffle_epi8(_mm256_set1_epi64x(load<std::int64_t>(bytes + i)),
                                            load<__m256i>(kSpread.rows[row]));
      };
      const __m256i window =
          _mm256_setr_m128i(load<__m128i>(low_bits + bunch_bytes_[i / kBunch]),
                            load<__m128i>(low_bits + bunch_bytes_[i / kBunch + 1]));
      const Numbers places = spread(first_bytes_, 0) + static_cast<T>(0x0706050403020100);
      const Numbers bits =
          (Numbers)_mm256_shuffle_epi8(window, (__m256i)places) >> spread(first_bits_, 1);
      const Numbers sizes = spread(sizes_bits_, 1);
      store(numbers + i, ((bits >> sizes) ^ spread(tops_, 1)) << sizes ^ bits);
    }
  }

  Bunch bunch_bytes_[kStrip / kBunch];  // Where each bunch starts.
  // By number. The first two count from the first byte of its bunch.
  Byte first_bytes_[kStrip];
  Byte first_bits_[kStrip];
  Byte sizes_bits_[kStrip];
  Byte tops_[kStrip + kWordBytes];
};

}  // namespace

const LengthKernels kAvx2Lengths = {
    .of_32 = {split_in_pairs<std::uint32_t, 32>, count_low_bits<std::uint32_t, 32>,
              Joiner<std::uint32_t>::join},
    .of_64 = {split_in_pairs<std::uint64_t, 32>, count_low_bits<std::uint64_t, 32>,
              Joiner<std::uint64_t>::join}};

}  // namespace huff::kernels
