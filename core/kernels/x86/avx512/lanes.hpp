#pragma once

#include "kernels/generic/memory.hpp"
#include "kernels/x86/avx512/intrinsics.hpp"

// The instructions that the compiler's vector types lack, under one name for each lane width.
namespace huff::kernels {
namespace {

// A mask as a number. GCC 12 merges a comparison with this widening, and may then spill only the
// mask's own bits but reload all 32. The empty statement keeps the two steps apart.
template <typename Mask>
unsigned bits_of(Mask mask) {
  asm("" : "+k"(mask));
  return mask;
}

template <typename T>
struct Lanes;

template <>
struct Lanes<std::uint16_t> {
  using V = VectorOf<std::uint16_t, 64>;
  using I = __m512i;
  static constexpr unsigned kCount = 32;

  static V compress(unsigned mask, V v) { return (V)_mm512_mask_compress_epi16((I)v, mask, (I)v); }
  static V expand(unsigned mask, V v, V others) {
    return (V)_mm512_mask_expand_epi16((I)others, mask, (I)v);
  }
  static unsigned below(V a, V b) { return bits_of(_mm512_cmplt_epu16_mask((I)a, (I)b)); }
  template <unsigned kBy>
  static V advance(V v, V before) {
    static_assert(kBy == 1);
    return (V)_mm512_shldi_epi32((I)v, _mm512_alignr_epi32((I)v, (I)before, 15), 16);
  }
};

template <>
struct Lanes<std::uint32_t> {
  using V = VectorOf<std::uint32_t, 64>;
  using I = __m512i;
  static constexpr unsigned kCount = 16;

  static V widen(const Byte* bytes) { return (V)_mm512_cvtepu8_epi32(load<__m128i>(bytes)); }
  static void narrow(V v, Byte* bytes) { store(bytes, _mm512_cvtepi32_epi8((I)v)); }
  static V leading_zeros(V v) { return (V)_mm512_lzcnt_epi32((I)v); }
  static V keep(unsigned mask, V v) { return (V)_mm512_maskz_mov_epi32(mask, (I)v); }
  static V compress(unsigned mask, V v) { return (V)_mm512_mask_compress_epi32((I)v, mask, (I)v); }
  static V expand(unsigned mask, V v, V others) {
    return (V)_mm512_mask_expand_epi32((I)others, mask, (I)v);
  }
  static unsigned below(V a, V b) { return bits_of(_mm512_cmplt_epu32_mask((I)a, (I)b)); }
  static V pick(V v, V indexes) { return (V)_mm512_permutexvar_epi32((I)indexes, (I)v); }
  // These two give 0 for a count of a lane's width or more.
  static V shift_left(V v, V counts) { return (V)_mm512_sllv_epi32((I)v, (I)counts); }
  static V shift_right(V v, V counts) { return (V)_mm512_srlv_epi32((I)v, (I)counts); }
  // `high` and `low` as one number, shifted right by `counts` modulo a lane's width.
  static V funnel(V low, V high, V counts) {
    return (V)_mm512_shrdv_epi32((I)low, (I)high, (I)counts);
  }
  // Moves the lanes up by kBy, and fills in with the last ones of `before`.
  template <unsigned kBy>
  static V advance(V v, V before) {
    return (V)_mm512_alignr_epi32((I)v, (I)before, kCount - kBy);
  }
};

template <>
struct Lanes<std::uint64_t> {
  using V = VectorOf<std::uint64_t, 64>;
  using I = __m512i;
  static constexpr unsigned kCount = 8;

  static V widen(const Byte* bytes) { return (V)_mm512_cvtepu8_epi64(_mm_loadu_si64(bytes)); }
  static void narrow(V v, Byte* bytes) { _mm_storeu_si64(bytes, _mm512_cvtepi64_epi8((I)v)); }
  static V leading_zeros(V v) { return (V)_mm512_lzcnt_epi64((I)v); }
  static V keep(unsigned mask, V v) { return (V)_mm512_maskz_mov_epi64(mask, (I)v); }
  static V compress(unsigned mask, V v) { return (V)_mm512_mask_compress_epi64((I)v, mask, (I)v); }
  static V expand(unsigned mask, V v, V others) {
    return (V)_mm512_mask_expand_epi64((I)others, mask, (I)v);
  }
  static unsigned below(V a, V b) { return bits_of(_mm512_cmplt_epu64_mask((I)a, (I)b)); }
  static V pick(V v, V indexes) { return (V)_mm512_permutexvar_epi64((I)indexes, (I)v); }
  static V shift_left(V v, V counts) { return (V)_mm512_sllv_epi64((I)v, (I)counts); }
  static V shift_right(V v, V counts) { return (V)_mm512_srlv_epi64((I)v, (I)counts); }
  static V funnel(V low, V high, V counts) {
    return (V)_mm512_shrdv_epi64((I)low, (I)high, (I)counts);
  }
  template <unsigned kBy>
  static V advance(V v, V before) {
    return (V)_mm512_alignr_epi64((I)v, (I)before, kCount - kBy);
  }
};

// A mask of the first `count` lanes, or of all.
template <typename T>
unsigned first_lanes(std::size_t count) {
  return _bzhi_u32(~0U, count < Lanes<T>::kCount ? count : Lanes<T>::kCount);
}

}  // namespace
}  // namespace huff::kernels
