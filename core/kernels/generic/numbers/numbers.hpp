#pragma once

#include "kernels/generic/numbers/columns.hpp"
#include "kernels/generic/numbers/decimals.hpp"
#include "kernels/generic/numbers/records.hpp"

// A path's table of number kernels, from its vector size and its way of moving fields.
namespace huff::kernels {
namespace {

template <typename T, std::size_t kVectorBytes>
constexpr ColumnKernels column_kernels() {
  using Of = Columns<T, kVectorBytes>;
  ColumnKernels kernels = {.to_residuals = Of::to_residuals,
                           .from_residuals = Of::from_residuals,
                           .subtract = Of::subtract,
                           .add = Of::add,
                           .sum_bit_lengths = Of::sum_bit_lengths};
  if constexpr (sizeof(T) >= 2) {
    kernels.to_quotients = Of::to_quotients;
    kernels.from_quotients = Of::from_quotients;
    kernels.drop_repeats = Of::drop_repeats;
    kernels.restore_repeats = Of::restore_repeats;
  }
  if constexpr (sizeof(T) >= 4) {
    kernels.measure_groups = Of::measure_groups;
    kernels.to_decimals = Decimals<T, kVectorBytes>::split;
    kernels.from_decimals = Decimals<T, kVectorBytes>::join;
  }
  return kernels;
}

template <std::size_t kVectorBytes, typename Fields = OneByOne>
constexpr NumberKernels number_kernels() {
  return {.columns = {column_kernels<std::uint8_t, kVectorBytes>(),
                      column_kernels<std::uint16_t, kVectorBytes>(),
                      column_kernels<std::uint32_t, kVectorBytes>(),
                      column_kernels<std::uint64_t, kVectorBytes>()},
          .widen = HalfColumns<kVectorBytes>::widen,
          .narrow = HalfColumns<kVectorBytes>::narrow,
          .split_field = Fields::split,
          .join_fields = Fields::join,
          .score_lags = score_lags<kVectorBytes>};
}

}  // namespace
}  // namespace huff::kernels
