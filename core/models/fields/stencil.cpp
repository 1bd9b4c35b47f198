#include "models/fields/stencil.hpp"

#include <algorithm>
#include <cstring>

#include "models/fields/tuning.hpp"

namespace huff::native::fields {

Stencil::Stencil(Bytes text, Byte first_mark, Byte last_mark)
    : size_bytes_(static_cast<std::uint32_t>(text.size())) {
  if (text.size() > kMaxShapeBytes) {
    throw Damage("it has a stencil that is too long");
  }
  Byte run_count = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t vector = i / sizeof(TextVector);
    const std::size_t lane = i % sizeof(TextVector);
    if (text[i] < first_mark || text[i] > last_mark) {
      fixed_[vector][lane] = static_cast<std::int8_t>(text[i]);
      is_fixed_[vector][lane] = -1;
      continue;
    }
    if (lane == 0 || is_fixed_[vector][lane - 1] != 0) {
      runs_[run_count++] = {TextVector{}, static_cast<Byte>(i), static_cast<Byte>(hole_bytes_)};
      std::fill(first_run_.begin() + vector + 1, first_run_.end(), run_count);
    }
    runs_[run_count - 1].lanes[lane] = -1;
    ++hole_bytes_;
  }
}

bool Stencil::fits(Bytes value) const {
  bool is_alike = value.size() == size_bytes_;
  for (std::size_t i = 0; i * sizeof(TextVector) < size_bytes_ && is_alike; ++i) {
    const TextVector bytes = load_text(&value[i * sizeof(TextVector)]);
    is_alike = first_lane((bytes & is_fixed_[i]) != fixed_[i]) == sizeof(TextVector);
  }
  return is_alike;
}

void Stencil::cut(const Byte* value, Byte* holes) const {
  for (const Run& run : std::span(runs_.data(), first_run_.back())) {
    std::memcpy(holes + run.hole_start, value + run.start, sizeof(TextVector));
  }
}

void Stencil::fill(const Byte* holes, std::size_t stride_bytes, std::span<Extent> values,
                   Byte* text, std::uint32_t start) const {
  const std::uint32_t size_bytes = size_bytes_;
  for (Extent& value : values) {
    const Run* run = runs_.data();
    for (std::size_t i = 0; i * sizeof(TextVector) < size_bytes; ++i) {
      TextVector bytes = fixed_[i];
      for (; run != runs_.data() + first_run_[i + 1]; ++run) {
        bytes |= load_text(holes + run->hole_start - run->start % sizeof bytes) & run->lanes;
      }
      std::memcpy(text + start + i * sizeof bytes, &bytes, sizeof bytes);
    }
    value = {start, size_bytes};
    start += size_bytes;
    holes += stride_bytes;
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
  return stencils.size() <= kMaxStencils && fitted >= kMinStencilled.of(sample.size())
             ? stencils
             : std::vector<ShapeText>();
}

}  // namespace huff::native::fields
