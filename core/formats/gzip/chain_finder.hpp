#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/workspace.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::gzip {

// The classic search for DEFLATE. It is slower than native::Finder and on text a few percent
// larger. But it sees matches of three bytes, and picks the nearest of the longest among many, so
// it is far smaller on arrays, runs and text of few words.
class ChainFinder {
 public:
  ChainFinder(Workspace& workspace, Bytes input);

  // As Finder::find(), for any span.
  const kernels::Matches& find(std::size_t from, std::size_t to);

 private:
  struct Memory;

  std::uint32_t enter_through(std::size_t last);
  kernels::Match best_at(std::size_t position, std::size_t to, std::size_t length_to_beat);

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  const Bytes input_;
  const unsigned head_bits_;
  const Buffer buffer_;
  Memory& memory_;
  std::size_t entered_to_ = SIZE_MAX;
};

}  // namespace huff::gzip
