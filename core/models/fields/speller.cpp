#include "models/fields/speller.hpp"

#include <algorithm>
#include <array>

#include "models/fields/hash_index.hpp"
#include "models/fields/text_search.hpp"
#include "models/fields/tuning.hpp"

namespace huff::native::fields {
namespace {

constexpr std::size_t kSampledValues = 64;
constexpr std::size_t kMaxTriedShapes = 1024;
constexpr std::uint16_t kNoShape = UINT16_MAX;

// The scale at which most of the values are decimals of one shape.
Scale choose_scale(std::span<const Bytes> sample) {
  // By the length of the fraction: how many decimals have it, and how many of them end in a zero.
  std::array<std::size_t, kMaxDigits + 1> counts{};
  std::array<std::size_t, kMaxDigits + 1> with_zero{};
  Scale scale;
  std::size_t total = 0;
  for (const Bytes value : sample) {
    if (const std::optional<Scale> own = scale_of(value);
        own && own->fraction_digits < counts.size()) {
      ++total;
      ++counts[own->fraction_digits];
      with_zero[own->fraction_digits] += own->kept_digits == own->fraction_digits ? 1 : 0;
      scale.point = own->fraction_digits != 0 ? own->point : scale.point;
    }
  }
  scale.fraction_digits = kMaxDigits;
  for (std::size_t above = 0;
       scale.fraction_digits != 0 &&
       (above += counts[scale.fraction_digits]) <= kMaxOddScales.of(total);) {
    --scale.fraction_digits;
  }
  std::size_t most = 0;
  std::size_t longer = 0;
  for (unsigned kept = scale.fraction_digits + 1; kept-- > 0;
       longer += counts[kept] - with_zero[kept]) {
    if (counts[kept] + longer >= most) {
      most = counts[kept] + longer;
      scale.kept_digits = kept;
    }
  }
  return scale;
}

std::uint64_t hash_of(const ShapeText& shape) {
  return hash_text(shape.bytes.data(), shape.size_bytes);
}

// Whether enough of the values are numbers that share their shapes. Hexadecimal IDs do not.
bool has_numbers(std::span<const Bytes> sample, Scale scale) {
  std::array<std::uint64_t, kSampledValues> hashes;
  std::size_t shape_count = 0;
  std::size_t shared = 0;
  for (const Bytes value : sample) {
    if (ShapeText shape{}; parse_number(value, scale, shape)) {
      hashes[shape_count] = hash_of(shape);
      const bool is_new = std::find(hashes.data(), &hashes[shape_count], hashes[shape_count]) ==
                          &hashes[shape_count];
      ++(is_new ? shape_count : shared);
    }
    if (shared > kMinSharedShapes.of(sample.size())) {
      return true;
    }
  }
  return false;
}

}  // namespace

Speller::Speller(Workspace& workspace, const Byte* content, std::span<const Extent> values,
                 std::size_t min_sampled)
    : spellings(workspace, values.size()), integers(workspace, values.size()) {
  std::array<Bytes, kSampledValues> spread;
  const std::span sample(
      spread.data(), std::min({values.size(), spread.size(), min_sampled + values.size() / 16}));
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const Extent value = values[i * values.size() / sample.size()];
    sample[i] = {content + value.start, value.size_bytes};
  }
  const Scale scale = choose_scale(sample);
  if (values.size() >= kMinValuesPerShape && has_numbers(sample, scale)) {
    parse_all(workspace, content, values, scale);
    return;
  }
  if (values.size() >= kMinValuesForStencils) {
    shapes = find_stencils(sample);
  }
  for (const ShapeText& shape : shapes) {
    stencils.emplace_back(Bytes(shape.bytes.data(), shape.size_bytes));
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    spellings[i] = kSpeltAsText;
    for (std::size_t k = 0; k < stencils.size(); ++k) {
      spellings[i] = stencils[k].fits({content + values[i].start, values[i].size_bytes})
                         ? kFirstShape + k
                         : spellings[i];
    }
  }
}

void Speller::parse_all(Workspace& workspace, const Byte* content, std::span<const Extent> values,
                        Scale scale) {
  struct Tried {
    ShapeText text;
    NumberShape shape;
    std::size_t count;
    Byte spelling;
  };
  HashIndex index(workspace, kMaxTriedShapes);
  const Scratch<Tried> tried(workspace, kMaxTriedShapes);
  const Scratch<std::uint16_t> shape_of(workspace, values.size());
  const auto find_shape = [&](const ShapeText& text) -> std::uint16_t {
    const std::size_t count = index.count();
    const auto is_equal = [&](std::uint32_t number) {
      const ShapeText& other = tried[number].text;
      return other.size_bytes == text.size_bytes &&
             same_bytes(other.bytes.data(), text.bytes.data(), text.size_bytes);
    };
    if (count == kMaxTriedShapes) {
      return index.find(hash_of(text), is_equal).value_or(kNoShape);
    }
    const std::uint32_t number = index.find_or_add(hash_of(text), is_equal);
    if (number == count) {
      tried[number] = {text, NumberShape({text.bytes.data(), text.size_bytes}), 0, kSpeltAsText};
    }
    return number;
  };

  // A value mostly has one of the two latest shapes, which are quicker to try than to find.
  std::array latest{kNoShape, kNoShape};
  ShapeText text{};
  for (std::size_t i = 0; i < values.size();) {
    const auto run_of = [&](std::uint16_t shape) {
      return shape == kNoShape ? 0
                               : tried[shape].shape.parse(content, values.subspan(i), &integers[i]);
    };
    std::uint16_t shape = latest[0];
    std::size_t count = run_of(shape);
    if (count == 0) {
      count = run_of(shape = latest[1]);
    }
    if (count == 0) {
      const std::optional<std::int64_t> integer =
          parse_number({content + values[i].start, values[i].size_bytes}, scale, text);
      integers[i] = integer.value_or(0);
      shape = integer ? find_shape(text) : kNoShape;
      count = 1;
    }
    std::fill_n(&shape_of[i], count, shape);
    i += count;
    if (shape != kNoShape) {
      tried[shape].count += count;
      latest = {shape, shape != latest[0] ? latest[0] : latest[1]};
    }
  }

  for (Tried& shape : std::span(tried.data(), index.count())) {
    if (shape.count >= kMinValuesPerShape && shapes.size() < kMaxShapes) {
      shape.spelling = static_cast<Byte>(kFirstShape + shapes.size());
      shapes.push_back(shape.text);
      number_count += shape.count;
    }
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    spellings[i] = shape_of[i] != kNoShape ? tried[shape_of[i]].spelling : kSpeltAsText;
  }
}

}  // namespace huff::native::fields
