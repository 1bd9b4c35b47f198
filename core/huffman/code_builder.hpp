#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "huffman/code_lengths.hpp"

namespace huff {

// Gives out code lengths from the root down. At each length the caller says how many of the most
// frequent symbols left get it, and can ask what each choice would cost.
//
// That is cheap because Huffman's algorithm merges the rarest nodes first: the best way to fit the
// remaining symbols under some number of nodes is to stop it when that many trees are left. One
// run, with the running sum of its merged weights, therefore prices every choice.
class CodeBuilder {
 public:
  // There are two counts or more, none is zero, and they sum to less than 2^23.
  CodeBuilder(std::span<const std::uint32_t> counts, std::span<std::uint8_t> lengths_bits);

  [[nodiscard]] bool is_done() const { return left_ == 0; }
  [[nodiscard]] unsigned length_bits() const { return length_bits_; }
  // How many codes of this length are free.
  [[nodiscard]] unsigned free_codes() const { return free_; }

  // The fewest and the most symbols that can get this length, if the code is to be complete and
  // no length is to pass `limit_bits`.
  [[nodiscard]] unsigned fewest() const { return 2 * free_ > left_ ? 2 * free_ - left_ : 0; }
  [[nodiscard]] unsigned most(unsigned limit_bits) const;
  // Huffman's own choice, within those bounds.
  [[nodiscard]] unsigned best(unsigned limit_bits) const;

  // The summed counts of the `symbols` most frequent symbols left.
  [[nodiscard]] std::uint32_t weight(unsigned symbols) const {
    return leaf_sums_[left_] - leaf_sums_[left_ - symbols];
  }
  // The bits of the whole output if `symbols` get this length, less a constant.
  [[nodiscard]] std::int64_t cost_bits(unsigned symbols) const {
    return std::int64_t{merge_sums_[left_ + symbols - 2 * free_]} - weight(symbols);
  }
  // How many of the symbols left come before `symbol`; more than are left if it has its length.
  [[nodiscard]] unsigned place_of(unsigned symbol) const;

  // Gives this length to `symbols` symbols, and goes on to the next.
  void take(unsigned symbols);

 private:
  void sort(std::span<const std::uint32_t> counts);
  void merge();

  std::span<std::uint8_t> lengths_bits_;
  // Count and symbol in one number, ascending. The first `left_` have no length yet.
  std::array<std::uint32_t, kMaxAlphabetSize> keys_;
  std::array<std::uint32_t, kMaxAlphabetSize + 1> leaf_sums_;
  std::array<std::uint32_t, kMaxAlphabetSize> merge_sums_;
  unsigned left_ = 0;
  unsigned length_bits_ = 1;
  unsigned free_ = 2;
};

}  // namespace huff
