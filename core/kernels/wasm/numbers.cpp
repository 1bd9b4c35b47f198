#include "kernels/generic/numbers/numbers.hpp"

#include "kernels/wasm/simd.hpp"

namespace huff::kernels {

constinit const NumberKernels kWasmNumbers =
    number_kernels<16, ByShuffles<Bytes16, Wasm::shuffle>>();

}  // namespace huff::kernels
