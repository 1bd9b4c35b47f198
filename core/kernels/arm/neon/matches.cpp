#include "kernels/arm/neon/simd.hpp"
#include "kernels/generic/matches/shuffled_matches.hpp"

namespace huff::kernels {

const MatchKernels kNeonMatches = kMatchKernels<ShuffledMatches<Neon>>;

}  // namespace huff::kernels
