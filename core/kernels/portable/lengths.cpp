#include "kernels/generic/numbers/lengths.hpp"

namespace huff::kernels {

const LengthKernels kPortableLengths = {.of_32 = kLengthsOneByOne<std::uint32_t, 16>,
                                        .of_64 = kLengthsOneByOne<std::uint64_t, 16>};

}  // namespace huff::kernels
