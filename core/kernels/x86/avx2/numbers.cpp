#include "kernels/generic/numbers/numbers.hpp"

#include <immintrin.h>

namespace huff::kernels {
namespace {

// A byte shuffle does not cross the halves of a vector.
using Half = VectorOf<Byte, 16>;

Half pick(Half bytes, Half indexes) {
  return (Half)_mm_shuffle_epi8((__m128i)bytes, (__m128i)indexes);
}

}  // namespace

constinit const NumberKernels kAvx2Numbers = number_kernels<32, ByShuffles<Half, pick>>();

}  // namespace huff::kernels
