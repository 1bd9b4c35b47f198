#include "models/fields/block_filter.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "models/fields/shape_fit.hpp"

namespace huff::native::fields {
namespace {

// Of the longest of these integers as a decimal. Its fraction may be longer still.
std::size_t most_digits(Bytes shape, std::span<const std::int64_t> integers) {
  std::uint64_t bits = 0;
  for (const std::int64_t integer : integers) {
    bits |= integer < 0 ? 0 - static_cast<std::uint64_t>(integer) : integer;
  }
  return std::max<std::size_t>(
      std::upper_bound(kPowersOfTen.begin(), kPowersOfTen.end(), bits) - kPowersOfTen.begin(),
      NumberShape(shape).scale().fraction_digits + 1);
}

}  // namespace

BlockFilter::BlockFilter(Workspace& workspace, const Block& block, Bytes payload)
    : payload_(payload),
      payload_bytes_(block.payload_bytes),
      in_(workspace, payload, block.payload_bytes),
      block_(in_, block.content_bytes),
      glue_bytes_(block_.text.taken_bytes()) {}

void BlockFilter::add_glue(const Literal& literal, GlueFit& fit) const {
  const std::size_t size_bytes = literal.text().size();
  std::array<std::uint64_t, 256> positions_of{};
  for (std::size_t i = 0; i < size_bytes; ++i) {
    positions_of[static_cast<Byte>(to_lower(literal.text()[i]))] |= std::uint64_t{1} << i;
  }
  const auto for_each_position = [&](Byte byte, auto visit) {
    for (auto bits = positions_of[static_cast<Byte>(to_lower(static_cast<char>(byte)))]; bits != 0;
         bits &= bits - 1) {
      visit(static_cast<std::size_t>(std::countr_zero(bits)));
    }
  };
  for (const Extent extent : std::span(block_.glue.data(), block_.node_count + 1)) {
    const Bytes glue = block_.text.bytes_of(extent);
    if (glue.empty()) {
      fit.starts.set();
      fit.ends_of_earlier.set();
      return;
    }
    for_each_position(glue.front(), [&](std::size_t start) {
      if (agrees(literal, start, glue.data(), std::min(glue.size(), size_bytes - start))) {
        fit.starts.set(start);
        if (start + glue.size() <= size_bytes) {
          fit.ends_by_start[start].set(start + glue.size());
        }
      }
    });
    for_each_position(glue.back(), [&](std::size_t last) {
      if (glue.size() > last + 1 && agrees(literal, 0, glue.last(last + 1).data(), last + 1)) {
        fit.ends_of_earlier.set(last + 1);
      }
    });
  }
}

// In the text, a line feed follows each value and each shape.
bool BlockFilter::may_end_value(const Literal& part) const {
  const Literal with_end(part.text() + static_cast<char>(kValueEnd), part.ignores_case());
  return is_in(values_text(), with_end) || may_print(with_end);
}

bool BlockFilter::may_hold(const Literal& part) const {
  return is_in(text(), part) || may_print(part);
}

// The holes of stencils lie in the text, which the caller has searched for the whole part.
bool BlockFilter::may_print(const Literal& part) const {
  const ShapeFit fit(values_text(), part);
  return fit.fits_number || fit.holes.size() > ShapeFit::kMaxHoles ||
         std::any_of(fit.holes.begin(), fit.holes.end(), [&](const std::string& holes) {
           return holes != part.text() && is_in(values_text(), Literal(holes, part.ignores_case()));
         });
}

bool BlockFilter::holds(const Literal& part) {
  if (is_in(text(), part)) {
    return true;
  }
  const std::size_t last_shape = glue_bytes_ + ShapeFit(values_text(), part).end;
  if (last_shape == glue_bytes_) {
    return false;
  }
  // Its own readers leave the block's where they are, for the next part.
  PayloadReader in(in_.workspace(), payload_.subspan(payload_bytes_ - in_.left_bytes()),
                   in_.left_bytes());
  ListReader lists(in, block_.lists.pool());
  const Sequence skipped(lists, block_);
  BlockText& text = block_.text;
  text.rewind(glue_bytes_);
  for (std::size_t i = 0; i < block_.column_count && text.taken_bytes() < last_shape; ++i) {
    skim_values(
        lists, text, take_value_count(lists, block_.field_count),
        [&](Bytes shape, std::span<const std::int64_t> integers) {
          return ShapeFit(shape, part).end != 0 &&
                 (integers.empty() || ShapeFit(shape, part, most_digits(shape, integers)).end != 0);
        });
  }
  return is_in(text.printed(), part);
}

}  // namespace huff::native::fields
