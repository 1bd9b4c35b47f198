#include "models/fields/stencil.hpp"

#include <algorithm>
#include <cstring>

#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

// In fewer values of one length, bytes agree by chance.
constexpr std::size_t kMinAlike = 6;
constexpr std::size_t kMaxStencils = 3;

}  // namespace

Stencil::Stencil(Bytes text) {
  if (text.size() > kMaxShapeBytes) {
    throw Damage("it has a stencil that is too long");
  }
  std::copy(text.begin(), text.end(), text_.bytes.begin());
  text_.size_bytes = text.size();
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == kHoleMark) {
      if (i == 0 || text[i - 1] != kHoleMark) {
        runs_[run_count_++].start = static_cast<Byte>(i);
      }
      ++runs_[run_count_ - 1].size_bytes;
      ++hole_bytes_;
    }
  }
}

bool Stencil::fits(Bytes value) const {
  bool is_alike = value.size() == size_bytes();
  for (std::size_t i = 0; i < size_bytes() && is_alike; i += sizeof(TextVector)) {
    const TextVector marks = load_text(&text_.bytes[i]);
    is_alike = first_lane((marks != kHoleMark) & (marks != load_text(&value[i]))) >=
               std::min(size_bytes() - i, sizeof(TextVector));
  }
  return is_alike;
}

void Stencil::cut(const Byte* value, Byte* holes) const {
  for (const Run run : std::span(runs_.data(), run_count_)) {
    holes = std::copy_n(value + run.start, run.size_bytes, holes);
  }
}

void Stencil::fill(const Byte* holes, Byte* value) const {
  std::memcpy(value, text_.bytes.data(), kMaxShapeBytes);
  for (const Run run : std::span(runs_.data(), run_count_)) {
    std::memcpy(value + run.start, holes, run.size_bytes);
    holes += run.size_bytes;
  }
}

std::vector<ShapeText> find_stencils(std::span<const Bytes> sample) {
  std::array<Byte, kMaxShapeBytes + 1> counts{};
  for (const Bytes value : sample) {
    ++counts[value.size() <= kMaxShapeBytes ? value.size() : 0];
  }
  std::vector<ShapeText> stencils;
  std::size_t fitted = 0;
  for (std::size_t size_bytes = 1; size_bytes < counts.size(); ++size_bytes) {
    if (counts[size_bytes] < kMinAlike) {
      continue;
    }
    ShapeText stencil{.bytes = {}, .size_bytes = 0};
    for (const Bytes value : sample) {
      for (std::size_t i = 0; i < size_bytes && value.size() == size_bytes; ++i) {
        stencil.bytes[i] =
            stencil.size_bytes == 0 || stencil.bytes[i] == value[i] ? value[i] : kHoleMark;
      }
      stencil.size_bytes = value.size() == size_bytes ? size_bytes : stencil.size_bytes;
    }
    stencils.push_back(stencil);
    fitted += counts[size_bytes];
  }
  return stencils.size() <= kMaxStencils && fitted >= sample.size() - sample.size() / 8
             ? stencils
             : std::vector<ShapeText>();
}

}  // namespace huff::native::fields
