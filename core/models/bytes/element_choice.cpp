#include "models/bytes/element_choice.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <numeric>

#include "entropy/sample.hpp"
#include "kernels/generic/arithmetic.hpp"
#include "models/bytes/chunk_encoder.hpp"

namespace huff::native {
namespace {

using kernels::kWordBytes;
using kernels::Transform;

constexpr std::size_t kProbeWords = 256;
// The probe leaves out one word at each end, for the previous element and for the offset.
constexpr std::size_t kMarginBytes = kWordBytes;
// Below this, planes cannot earn back their tables.
constexpr std::size_t kMinTypedBytes = 64;
constexpr std::int64_t kTableBytes = 24;

constexpr std::uint64_t kEachByte = 0x0101010101010101;

// A few words from all over a block.
class Glance {
 public:
  explicit Glance(Bytes block) : count_(std::min(words_.size(), block.size() / kWordBytes)) {
    pick_words(block, count_, 0, reinterpret_cast<Byte*>(words_.data()));
    for (std::size_t i = 0; i < count_; ++i) {
      below_tab_ |= (words_[i] - '\t' * kEachByte) & ~words_[i] & 0x80 * kEachByte;
      varying_ |= (words_[i] ^ words_[0]) & 0x1F * kEachByte;
    }
  }

  // Text has no control codes below tab, and the low bits vary alike at each position in a word.
  // Numbers mostly fail one or the other.
  [[nodiscard]] bool looks_like_text() const {
    return below_tab_ == 0 && varying_ == std::rotl(varying_, 8);
  }

  // Pixels and 8-bit audio can look like text, but many of their bytes are not printable ASCII.
  // Text that is mostly blanks need not vary alike, but no position in a word is constant.
  [[nodiscard]] bool is_plain_text() const {
    const bool has_constant = ((varying_ - kEachByte) & 0x80 * kEachByte) != 0;
    if (below_tab_ != 0 || (has_constant && varying_ != 0)) {
      return false;
    }
    std::size_t others = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const std::uint64_t word = words_[i];
      const std::uint64_t from_16_to_31 = word << 3 & ~(word << 2 | word << 1);
      others += ((word | from_16_to_31) >> 7 & kEachByte) * kEachByte >> 56;
    }
    return others <= count_ / 2;
  }

 private:
  std::array<std::uint64_t, 64> words_;
  std::size_t count_;
  std::uint64_t below_tab_ = 0;
  std::uint64_t varying_ = 0;
};

struct Prediction {
  std::int64_t size_bytes;
  std::int64_t price_bytes;  // With a surcharge, for choosing.
};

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
    if (layout.type.transform == Transform::none) {
      count();
    } else if (layout.type.width_bytes == 2) {
      count_transformed<std::uint16_t>(layout);
    } else if (layout.type.width_bytes == 4) {
      count_transformed<std::uint32_t>(layout);
    } else {
      count_transformed<std::uint64_t>(layout);
    }
  }

  // What each of `width_bytes` planes would take, from the last count.
  [[nodiscard]] std::array<Prediction, kWordBytes> planes(std::size_t width_bytes) const {
    const std::size_t lanes = kWordBytes / width_bytes;
    const auto plane_bytes = static_cast<std::int64_t>(block_.size() / width_bytes);
    std::array<Prediction, kWordBytes> predictions{};
    for (std::size_t plane = 0; plane < width_bytes; ++plane) {
      kernels::Counts counts;
      cpu_.add_counts(&lanes_[plane], lanes, width_bytes, counts);
      const std::uint64_t cost = cpu_.predict_cost(counts, lanes * words_);
      const auto coded_bytes =
          static_cast<std::int64_t>(cost * plane_bytes / (lanes * words_ * kCostPerByte));
      // A narrower sample misses more rare values and so promises too much, and each coded plane
      // takes time. Without this surcharge, machine code passes for arrays.
      const std::int64_t surcharge_bytes = coded_bytes * static_cast<int>(width_bytes) / 64;
      predictions[plane] = {std::min(coded_bytes + kTableBytes, plane_bytes),
                            std::min(coded_bytes + kTableBytes + surcharge_bytes, plane_bytes)};
    }
    return predictions;
  }

  [[nodiscard]] Prediction all_planes(std::size_t width_bytes) const {
    Prediction sum{};
    for (const Prediction& plane : planes(width_bytes)) {
      sum = {sum.size_bytes + plane.size_bytes, sum.price_bytes + plane.price_bytes};
    }
    return sum;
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
        elements[i] = kernels::transformed<T, Transform::rotate>(elements[i], T{});
      }
    } else {
      Elements<T> previous;
      pick(layout.offset_bytes - sizeof(T), previous);
      for (std::size_t i = 0; i < size; ++i) {
        elements[i] = kernels::transformed<T, Transform::delta>(elements[i], previous[i]);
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
bool clearly_below(const Prediction& prediction, const Prediction& other) {
  return prediction.price_bytes < other.price_bytes - other.price_bytes / 64;
}

struct PlainChoice {
  std::size_t width_bytes;
  Prediction prediction;
};

// The width that `element` names, or else the best without a transform.
PlainChoice choose_width(const Probe& probe, Element element) {
  if (element != Element::automatic) {
    const auto width_bytes = static_cast<std::size_t>(element);
    return {width_bytes, probe.all_planes(width_bytes)};
  }
  PlainChoice best = {1, probe.all_planes(1)};
  for (std::size_t width_bytes = 2; width_bytes <= kWordBytes; width_bytes *= 2) {
    if (const Prediction prediction = probe.all_planes(width_bytes);
        clearly_below(prediction, best.prediction)) {
      best = {width_bytes, prediction};
    }
  }
  return best;
}

// An element's top byte varies least and its bottom byte most, so elements start where the cost
// rises most from one plane to the next.
std::size_t element_offset(const Probe& probe, std::size_t width_bytes) {
  const auto planes = probe.planes(width_bytes);
  const auto rise = [&](std::size_t i) {
    return planes[i].price_bytes - planes[(i - 1) % width_bytes].price_bytes;
  };
  std::size_t best = 0;
  for (std::size_t offset = 1; offset < width_bytes; ++offset) {
    best = rise(offset) > rise(best) ? offset : best;
  }
  return best;
}

LayoutChoice choose_by_probe(Bytes block, Element element) {
  Probe probe(block);
  probe.count();
  const auto [plain_width, plain] = choose_width(probe, element);
  // Loud samples fill both planes evenly, and show their width only in their differences.
  if (plain_width == 1 &&
      (element == Element::one ||
       plain.price_bytes < static_cast<std::int64_t>(block.size() - block.size() / 32))) {
    return {std::nullopt, static_cast<std::size_t>(plain.size_bytes)};
  }
  const std::size_t width_bytes = std::max<std::size_t>(plain_width, 2);
  const std::size_t offset_bytes = element_offset(probe, width_bytes);

  std::optional<Layout> best;
  if (plain_width > 1) {
    best = {{width_bytes, Transform::none}, 0};
  }
  Prediction best_prediction = plain;
  const auto wins = [&](const Layout& layout) {
    probe.count(layout);
    const Prediction prediction = probe.all_planes(layout.type.width_bytes);
    // Rotation moves one bit, so its gain is small but sure.
    if (layout.type.transform == Transform::rotate
            ? prediction.price_bytes >= best_prediction.price_bytes
            : !clearly_below(prediction, best_prediction)) {
      return false;
    }
    best = layout;
    best_prediction = prediction;
    return true;
  };
  const bool are_floats = !wins({{width_bytes, Transform::delta}, offset_bytes}) && best &&
                          wins({{width_bytes, Transform::rotate}, offset_bytes});
  // Two interleaved channels look like one, but each follows its own previous sample.
  if (element == Element::automatic && best && !are_floats && width_bytes < kWordBytes) {
    wins({{2 * width_bytes, Transform::delta}, offset_bytes});
  }
  return {best, static_cast<std::size_t>(best_prediction.size_bytes)};
}

// Trying one layout takes a quarter of the time of a choice.
std::optional<LayoutChoice> keep_choice(Bytes block, const LayoutChoice& last) {
  constexpr unsigned kMaxAge = 3;
  constexpr std::int64_t kShareOfChange = 32;
  if (!last.layout || last.age == kMaxAge) {
    return std::nullopt;
  }
  Probe probe(block);
  probe.count(*last.layout);
  const std::int64_t size_bytes = probe.all_planes(last.width_bytes()).size_bytes;
  if (std::abs(size_bytes - static_cast<std::int64_t>(last.size_bytes)) >
      size_bytes / kShareOfChange) {
    return std::nullopt;
  }
  return LayoutChoice{last.layout, static_cast<std::size_t>(size_bytes), last.age + 1};
}

}  // namespace

std::optional<Layout> choose_layout(Bytes block, Element element) {
  if (element == Element::one || block.size() < kMinTypedBytes ||
      (element == Element::automatic && Glance(block).looks_like_text())) {
    return std::nullopt;
  }
  return choose_by_probe(block, element).layout;
}

std::optional<LayoutChoice> weigh_layouts(Bytes block, Element element, const LayoutChoice& last) {
  if (element == Element::one || block.size() < kMinTypedBytes) {
    return std::nullopt;
  }
  const Glance glance(block);
  if (element == Element::automatic && glance.is_plain_text()) {
    return std::nullopt;
  }
  if (const std::optional<LayoutChoice> kept = keep_choice(block, last)) {
    return kept;
  }
  if (element != Element::automatic && has_planes(element)) {
    return choose_by_probe(block, element);
  }
  return choose_by_probe(block, glance.looks_like_text() ? Element::one : Element::automatic);
}

}  // namespace huff::native
