#include "kernels/generic/numbers/numbers.hpp"

#include "kernels/arm/neon/simd.hpp"

namespace huff::kernels {

constinit const NumberKernels kNeonNumbers =
    number_kernels<16, ByShuffles<Bytes16, Neon::shuffle>>();

}  // namespace huff::kernels
