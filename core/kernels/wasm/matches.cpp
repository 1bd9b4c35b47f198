#include "kernels/generic/matches/shuffled_matches.hpp"
#include "kernels/wasm/simd.hpp"

namespace huff::kernels {

const MatchKernels kWasmMatches = kMatchKernels<ShuffledMatches<Wasm>>;

}  // namespace huff::kernels
