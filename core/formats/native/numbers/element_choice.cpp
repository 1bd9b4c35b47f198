#include "formats/native/numbers/element_choice.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "formats/native/entropy/sample.hpp"

namespace huff::native {
namespace {

using kernels::kWordBytes;
using kernels::Transform;

constexpr std::size_t kProbeWords = 256;
// The probe leaves out one word at each end, for the previous element and for the offset.
constexpr std::size_t kMarginBytes = kWordBytes;
// Below this, planes cannot earn back their tables.
constexpr std::size_t kMinTypedBytes = 64;
constexpr std::uint64_t kTableBytes = 24;

// Text has no control codes below tab, and the low bits vary alike at each position in a word.
// Numbers fail one or the other, so text can skip the rest of the analysis.
bool looks_like_text(Bytes block) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  std::array<std::uint64_t, 64> words;
  const std::size_t count = std::min(words.size(), block.size() / kWordBytes);
  pick_words(block, count, 0, reinterpret_cast<Byte*>(words.data()));
  std::uint64_t below_tab = 0;
  std::uint64_t varying = 0;
  for (std::size_t i = 0; i < count; ++i) {
    below_tab |= (words[i] - '\t' * kEachByte) & ~words[i];
    varying |= (words[i] ^ words[0]) & 0x1F * kEachByte;
  }
  return (below_tab & 0x80 * kEachByte) == 0 && varying == std::rotl(varying, 8);
}

// The words at the same sampled places of a block, seen under any layout.
class Probe {
 public:
  explicit Probe(Bytes block)
      : block_(block),
        words_(std::min(kProbeWords, (block.size() - 2 * kMarginBytes) / kWordBytes)) {}

  // Counts the words as they are.
  void count() {
    Elements<std::uint64_t> words;
    pick(0, words);
    count(words);
  }

  // Counts the words as `layout` would leave them.
  void count(const Layout& layout) {
    if (layout.type.width_bytes == 2) {
      count_transformed<std::uint16_t>(layout);
    } else if (layout.type.width_bytes == 4) {
      count_transformed<std::uint32_t>(layout);
    } else {
      count_transformed<std::uint64_t>(layout);
    }
  }

  // The predicted bytes of each of `width_bytes` planes, from the last count.
  [[nodiscard]] std::array<std::int64_t, kWordBytes> plane_sizes(std::size_t width_bytes) const {
    const std::size_t lanes = kWordBytes / width_bytes;
    const std::uint64_t plane_bytes = block_.size() / width_bytes;
    std::array<std::int64_t, kWordBytes> sizes{};
    for (std::size_t plane = 0; plane < width_bytes; ++plane) {
      kernels::Counts counts;
      cpu_.add_counts(&lanes_[plane], lanes, width_bytes, counts);
      const std::uint64_t cost = cpu_.predict_cost(counts, lanes * words_);
      const std::uint64_t coded_bytes = cost * plane_bytes / (lanes * words_ * kCostPerByte);
      // A narrower sample misses more rare values and so promises too much, and each coded plane
      // takes time. Without this surcharge, machine code passes for arrays.
      const std::uint64_t surcharge_bytes = coded_bytes * width_bytes / 64 + kTableBytes;
      sizes[plane] =
          static_cast<std::int64_t>(std::min(coded_bytes + surcharge_bytes, plane_bytes));
    }
    return sizes;
  }

  [[nodiscard]] std::int64_t size(std::size_t width_bytes) const {
    const auto sizes = plane_sizes(width_bytes);
    return std::accumulate(sizes.begin(), sizes.end(), std::int64_t{0});
  }

 private:
  template <typename T>
  using Elements = std::array<T, kProbeWords * kWordBytes / sizeof(T)>;

  template <typename T>
  void pick(std::size_t offset_bytes, T& out) const {
    pick_words(block_.subspan(kMarginBytes + offset_bytes, block_.size() - 2 * kMarginBytes),
               words_, 0, reinterpret_cast<Byte*>(out.data()));
  }

  template <typename T>
  void count(const T& words) {
    cpu_.count_lanes(reinterpret_cast<const Byte*>(words.data()), words_, lanes_.data());
  }

  template <typename T>
  void count_transformed(const Layout& layout) {
    const std::size_t size = words_ * kWordBytes / sizeof(T);
    Elements<T> elements;
    pick(layout.offset_bytes, elements);
    if (layout.type.transform == Transform::rotate) {
      for (std::size_t i = 0; i < size; ++i) {
        elements[i] = elements[i] << 1 | elements[i] >> (8 * sizeof(T) - 1);
      }
    } else {
      Elements<T> previous;
      pick(layout.offset_bytes - sizeof(T), previous);
      for (std::size_t i = 0; i < size; ++i) {
        elements[i] += static_cast<T>(kernels::kDeltaBias) - previous[i];
      }
    }
    count(elements);
  }

  const kernels::Kernels& cpu_ = kernels::active();
  Bytes block_;
  std::size_t words_;
  std::array<kernels::Counts, kWordBytes> lanes_;
};

// A small sample is noisy, so a slower layout must gain 1.5%.
bool clearly_below(std::int64_t size_bytes, std::int64_t other_bytes) {
  return size_bytes < other_bytes - other_bytes / 64;
}

struct PlainChoice {
  std::size_t width_bytes;
  std::int64_t size_bytes;
};

// The width that `element` names, or else the best without a transform, and its predicted size.
PlainChoice choose_width(const Probe& probe, Element element) {
  if (element != Element::automatic) {
    const auto width_bytes = static_cast<std::size_t>(element);
    return {width_bytes, probe.size(width_bytes)};
  }
  PlainChoice best = {1, probe.size(1)};
  for (std::size_t width_bytes = 2; width_bytes <= kWordBytes; width_bytes *= 2) {
    if (const std::int64_t size_bytes = probe.size(width_bytes);
        clearly_below(size_bytes, best.size_bytes)) {
      best = {width_bytes, size_bytes};
    }
  }
  return best;
}

// An element's top byte varies least and its bottom byte most, so elements start where the cost
// rises most from one plane to the next.
std::size_t element_offset(const Probe& probe, std::size_t width_bytes) {
  const auto sizes = probe.plane_sizes(width_bytes);
  const auto rise = [&](std::size_t i) { return sizes[i] - sizes[(i - 1) % width_bytes]; };
  std::size_t best = 0;
  for (std::size_t offset = 1; offset < width_bytes; ++offset) {
    best = rise(offset) > rise(best) ? offset : best;
  }
  return best;
}

}  // namespace

std::optional<Layout> choose_layout(Bytes block, Element element) {
  const bool is_automatic = element == Element::automatic;
  if (element == Element::one || block.size() < kMinTypedBytes) {
    return std::nullopt;
  }
  if (is_automatic && looks_like_text(block)) {
    return std::nullopt;
  }
  Probe probe(block);
  probe.count();
  const auto [plain_width, plain_bytes] = choose_width(probe, element);
  // Loud samples fill both planes evenly, and show their width only in their differences.
  if (plain_width == 1 &&
      plain_bytes < static_cast<std::int64_t>(block.size() - block.size() / 32)) {
    return std::nullopt;
  }
  const std::size_t width_bytes = std::max<std::size_t>(plain_width, 2);
  const std::size_t offset_bytes = element_offset(probe, width_bytes);

  std::optional<Layout> best;
  if (plain_width > 1) {
    best = {{width_bytes, Transform::none}, 0};
  }
  std::int64_t best_bytes = plain_bytes;
  const auto wins = [&](const Layout& layout) {
    probe.count(layout);
    const std::int64_t size_bytes = probe.size(layout.type.width_bytes);
    // Rotation moves one bit, so its gain is small but sure.
    if (layout.type.transform == Transform::rotate ? size_bytes >= best_bytes
                                                   : !clearly_below(size_bytes, best_bytes)) {
      return false;
    }
    best = layout;
    best_bytes = size_bytes;
    return true;
  };
  const bool are_floats = !wins({{width_bytes, Transform::delta}, offset_bytes}) && best &&
                          wins({{width_bytes, Transform::rotate}, offset_bytes});
  // Two interleaved channels look like one, but each follows its own previous sample.
  if (is_automatic && best && !are_floats && width_bytes < kWordBytes) {
    wins({{2 * width_bytes, Transform::delta}, offset_bytes});
  }
  return best;
}

}  // namespace huff::native
