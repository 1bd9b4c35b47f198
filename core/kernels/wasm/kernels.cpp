// The kernels in WebAssembly SIMD.
#include "kernels/kernels.hpp"

#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/planes.hpp"
#include "kernels/generic/entropy/shuffles.hpp"
#include "kernels/match_kernels.hpp"
#include "kernels/wasm/simd.hpp"

namespace huff::kernels {

const Kernels kWasm = {
    .count_lanes = count_lanes,
    .add_counts = add_counts<16>,
    .predict_cost = predict_cost<16>,
    .list_values = list_values_one_by_one,
    .sort_by_length = sort_by_counting,
    // A table of 256 bytes would take a swizzle for each symbol.
    .translate = translate_one_by_one,
    .partition = Shuffles<Wasm>::partition,
    .pack = Shuffles<Wasm>::pack,
    .count_ones = count_ones_by_words,
    .merge = Shuffles<Wasm>::merge,
    .merge_leaf = Shuffles<Wasm>::merge_leaf,
    .unpack = Shuffles<Wasm>::unpack,
    .split_planes = split_planes<16>,
    .join_planes = join_planes<16>,
    .matches = &kWasmMatches,
    .numbers = &kWasmNumbers,
};

}  // namespace huff::kernels
