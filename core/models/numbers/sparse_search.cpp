#include "models/numbers/sparse_search.hpp"

#include <algorithm>
#include <array>

#include "entropy/byte_plane.hpp"

namespace huff::native {
namespace {

using kernels::kWordBytes;

// A bit for each byte at the start of a chunk: whether it is not zero.
class BusyBytes {
 public:
  BusyBytes(Workspace& workspace, Bytes chunk)
      : words_(std::min(kMaxWords, chunk.size() / 64 - kernels::kSlackBytes / 64)) {
    const Buffer busy(workspace, size_bytes());
    kernels::active().partition(chunk.data(), size_bytes(), 1,
                                reinterpret_cast<Byte*>(bits_.data()), nullptr, busy.data());
    bits_[words_] = 0;
  }

  [[nodiscard]] std::size_t size_bytes() const { return 64 * words_; }

  // Of the places at `offset_bytes` plus a multiple of `step_bytes`, how many have a byte that is
  // not zero among the next `span_bytes`.
  [[nodiscard]] std::size_t count(std::size_t offset_bytes, std::size_t step_bytes,
                                  std::size_t span_bytes) const {
    const std::uint64_t places = UINT64_MAX / ((1U << step_bytes) - 1);
    Words found;
    for (std::size_t i = 0; i < words_; ++i) {
      std::uint64_t word = bits_[i] >> offset_bytes | bits_[i + 1] << 1 << (63 - offset_bytes);
      word |= span_bytes > 1 ? word >> 1 : 0;
      word |= span_bytes > 2 ? word >> 2 : 0;
      word |= span_bytes > 4 ? word >> 4 : 0;
      found[i] = word & places;
    }
    return kernels::active().count_ones(reinterpret_cast<const Byte*>(found.data()), size_bytes());
  }

 private:
  static constexpr std::size_t kMaxWords = 256;
  using Words = std::array<std::uint64_t, kMaxWords + kernels::kSlackBytes / kWordBytes>;

  std::size_t words_;
  Words bits_;
};

// What it takes to tell which bytes are zero: first for whole numbers, then within the others.
std::uint64_t pattern_bits(const BusyBytes& busy, std::size_t width_bytes, std::size_t numbers) {
  const std::size_t places = busy.size_bytes() / width_bytes;
  // The choice will hold for many times these bytes, so tables count for little.
  constexpr std::size_t kReach = 16;
  std::uint64_t bits = bitmap_bits(numbers, places, kReach * places);
  for (std::size_t byte = 0; byte < width_bytes && width_bytes > 1; ++byte) {
    bits +=
        bitmap_bits(std::min(busy.count(byte, width_bytes, 1), numbers), numbers, kReach * numbers);
  }
  return bits;
}

}  // namespace

std::optional<Alignment> align_sparse_numbers(Workspace& workspace, Bytes chunk) {
  const BusyBytes busy(workspace, chunk);
  const std::size_t busy_bytes = busy.count(0, 1, 1);
  if (2 * busy_bytes > busy.size_bytes()) {
    return std::nullopt;
  }
  Alignment best{1, 0};
  std::uint64_t best_bits = pattern_bits(busy, 1, busy_bytes);
  for (std::size_t width_bytes = 2; width_bytes <= kWordBytes; width_bytes *= 2) {
    std::array<std::size_t, kWordBytes> numbers{};
    for (std::size_t offset = 0; offset < width_bytes; ++offset) {
      numbers[offset] = busy.count(offset, width_bytes, width_bytes);
    }
    const std::size_t* const fewest =
        std::min_element(numbers.data(), numbers.data() + width_bytes);
    // Wider numbers must save more than chance does.
    if (const std::uint64_t bits = pattern_bits(busy, width_bytes, *fewest);
        bits < best_bits - best_bits / 16) {
      best = {width_bytes, static_cast<std::size_t>(fewest - numbers.data())};
      best_bits = bits;
    }
  }
  return best;
}

}  // namespace huff::native
