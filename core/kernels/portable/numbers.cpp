#include "kernels/generic/numbers.hpp"

namespace huff::kernels {

constinit const NumberKernels kPortableNumbers = number_kernels<16>();

}  // namespace huff::kernels
