#include "kernels/code_quads.hpp"

#include "kernels/x86/avx512/intrinsics.hpp"

namespace huff::kernels {
namespace {

using Vector = __m512i;

Vector look_up(const CodePlanes::Plane& plane, Vector symbols) {
  const Vector below_128 = _mm512_permutex2var_epi8(_mm512_loadu_si512(&plane[0]), symbols,
                                                    _mm512_loadu_si512(&plane[64]));
  const Vector from_128 = _mm512_permutex2var_epi8(_mm512_loadu_si512(&plane[128]), symbols,
                                                   _mm512_loadu_si512(&plane[192]));
  return _mm512_mask_blend_epi8(_mm512_movepi8_mask(symbols), below_128, from_128);
}

// Joins 32 codes and lengths of 16 bits each into pairs, and those into quads.
Vector join(Vector codes, Vector lengths) {
  const Vector low_16 = _mm512_set1_epi32(0xFFFF);
  const Vector low_32 = _mm512_set1_epi64(0xFFFFFFFF);
  const Vector pairs =
      (codes & low_16) | _mm512_sllv_epi32(_mm512_srli_epi32(codes, 16), lengths & low_16);
  const Vector first_pair_lengths = _mm512_madd_epi16(lengths, _mm512_set1_epi64(0x10001));
  const Vector quads =
      (pairs & low_32) | _mm512_sllv_epi64(_mm512_srli_epi64(pairs, 32), first_pair_lengths);
  return _mm512_slli_epi64(quads, 8) | _mm512_sad_epu8(lengths, _mm512_setzero_si512());
}

}  // namespace

void join_quads_avx512(const std::byte* symbols, std::size_t count, const CodePlanes& planes,
                       std::uint64_t* quads) {
  // Unpacking takes the low or the high half of every 16 bytes. This order makes those halves the
  // first and the last 32 symbols.
  const Vector order = _mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7);
  const Vector zero = _mm512_setzero_si512();
  for (std::size_t i = 0; i < count; i += kQuadStepSize) {
    const Vector step = _mm512_permutexvar_epi64(order, _mm512_loadu_si512(&symbols[i]));
    const Vector low = look_up(planes.low_bits, step);
    const Vector high = look_up(planes.high_bits, step);
    const Vector lengths = look_up(planes.lengths_bits, step);
    std::uint64_t* const out = quads + i / kQuadSize;
    _mm512_storeu_si512(out,
                        join(_mm512_unpacklo_epi8(low, high), _mm512_unpacklo_epi8(lengths, zero)));
    _mm512_storeu_si512(out + 8,
                        join(_mm512_unpackhi_epi8(low, high), _mm512_unpackhi_epi8(lengths, zero)));
  }
}

}  // namespace huff::kernels
