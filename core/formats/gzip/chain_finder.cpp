// Each position is linked to the last one whose four bytes had the same hash. A search tries the
// last place with the same three bytes, and then follows that chain some way back through the
// window. A match is taken unless the next position has a longer one.
#include "formats/gzip/chain_finder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "formats/gzip/deflate.hpp"
#include "kernels/per_cpu.hpp"

namespace huff::gzip {
namespace {

constexpr unsigned kMaxHeadBits = 15;
constexpr unsigned kShortHeadBits = 13;
// How many earlier positions a search tries, and how many if it only has to beat a good match.
constexpr std::size_t kMaxTries = 128;
constexpr std::size_t kTriesAfterGood = 32;
constexpr std::size_t kGoodBytes = 8;
// A match this long is taken at once.
constexpr std::size_t kSureBytes = 16;
// Further back, the shortest match costs more than its literals.
constexpr std::size_t kMaxShortOffset = 4096;

std::size_t length_of(const kernels::Match& match) { return match.end - match.start; }

}  // namespace

// The tables hold positions plus kBias, so that 0 is out of every position's reach.
struct ChainFinder::Memory {
  static constexpr std::size_t kBias = kWindowBytes + 1;

  // By the hash of three bytes, and of four.
  std::array<std::uint32_t, 1U << kShortHeadBits> short_heads;
  std::array<std::uint32_t, 1U << kMaxHeadBits> heads;
  // By position, modulo its size: it serves the window and the position that is searched.
  std::array<std::uint32_t, 2 * kWindowBytes> earlier;
  kernels::Matches matches;
};

ChainFinder::ChainFinder(Workspace& workspace, Bytes input)
    : input_(input),
      head_bits_(std::min<unsigned>(kMaxHeadBits, std::bit_width(input.size() | 255))),
      buffer_(workspace, sizeof(Memory)),
      memory_(*reinterpret_cast<Memory*>(buffer_.data())) {}

const kernels::Matches& ChainFinder::find(std::size_t from, std::size_t to) {
  kernels::Matches& matches = memory_.matches;
  matches.count = 0;
  if (entered_to_ > from) {
    memory_.short_heads.fill(0);
    std::fill_n(memory_.heads.begin(), 1U << head_bits_, 0);
    entered_to_ = 0;
  }
  entered_to_ = std::max(entered_to_, from - std::min(from, kWindowBytes));
  kernels::on_active_cpu([&] {
    for (std::size_t position = from; position < to; ++position) {
      kernels::Match match = best_at(position, to, kMinMatchBytes - 1);
      if (length_of(match) == 0) {
        continue;
      }
      while (length_of(match) < kSureBytes) {
        const kernels::Match next = best_at(match.start + 1, to, length_of(match));
        if (length_of(next) == 0) {
          break;
        }
        match = next;
      }
      matches.starts[matches.count] = match.start;
      matches.ends[matches.count] = match.end;
      matches.offsets[matches.count++] = match.offset;
      position = match.end - 1;
    }
  });
  return matches;
}

// Enters the positions up to `last`, and returns the entry that its three bytes had before.
std::uint32_t ChainFinder::enter_through(std::size_t last) {
  // Copies stay in registers, whatever the stores might change.
  const Byte* const bytes = input_.data();
  const unsigned head_bits = head_bits_;
  Memory& memory = memory_;
  const std::size_t first = std::exchange(entered_to_, last + 1);
  std::uint32_t before = 0;
  for (std::size_t at = first; at <= last; ++at) {
    const std::uint32_t string = read_little_endian(bytes + at, sizeof string);
    const auto entry = static_cast<std::uint32_t>(at + Memory::kBias);
    if (at + kMaxShortOffset >= last) {
      before = std::exchange(memory.short_heads[hash_of(string << 8, kShortHeadBits)], entry);
    }
    memory.earlier[at % memory.earlier.size()] =
        std::exchange(memory.heads[hash_of(string, head_bits)], entry);
  }
  return before;
}

// The longest match that starts at `position` and is longer than `length_to_beat`, or an empty one.
kernels::Match ChainFinder::best_at(std::size_t position, std::size_t to,
                                    std::size_t length_to_beat) {
  const std::size_t most = std::min(to - position, kMaxMatchBytes);
  if (most <= std::max(length_to_beat, kMinMatchBytes)) {
    return {};
  }
  const Byte* const here = &input_[position];
  std::size_t length = length_to_beat;
  std::size_t best_offset = 0;
  const auto try_offset = [&](std::size_t offset) {
    // The last two bytes that a longer match needs rule out most sources.
    if (read_little_endian(here + length - 1, 2) ==
        read_little_endian(here + length - 1 - offset, 2)) {
      if (const std::size_t equal = cpu_.equal_bytes(here, here - offset, most); equal > length) {
        length = equal;
        best_offset = offset;
      }
    }
  };
  const std::size_t biased = position + Memory::kBias;
  if (const std::size_t offset = biased - enter_through(position); offset <= kMaxShortOffset) {
    try_offset(offset);
  }
  for (std::size_t offset = 0, tries = length_to_beat >= kGoodBytes ? kTriesAfterGood : kMaxTries;
       tries != 0 && length < most; --tries) {
    offset = biased - memory_.earlier[(position - offset) % memory_.earlier.size()];
    if (offset > kWindowBytes) {
      break;
    }
    try_offset(offset);
  }
  const auto start = static_cast<std::uint32_t>(position);
  return best_offset == 0 ? kernels::Match{}
                          : kernels::Match{start, static_cast<std::uint32_t>(start + length),
                                           static_cast<std::uint32_t>(best_offset)};
}

}  // namespace huff::gzip
