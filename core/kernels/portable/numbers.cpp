#include "kernels/generic/numbers/numbers.hpp"

namespace huff::kernels {

constinit const NumberKernels kPortableNumbers = number_kernels<16>();

}  // namespace huff::kernels
