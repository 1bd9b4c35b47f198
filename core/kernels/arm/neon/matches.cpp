#include "kernels/arm/neon/simd.hpp"
#include "kernels/generic/shuffled_matches.hpp"

namespace huff::kernels {

const MatchKernels kNeonMatches = kMatchKernels<ShuffledMatches<Neon>>;

}  // namespace huff::kernels
