#include "models/fields/column_reader.hpp"

#include <bit>
#include <numeric>

#include "kernels/per_cpu.hpp"
#include "models/fields/groups.hpp"
#include "models/fields/stencil.hpp"
#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

// How each of a column's values is spelt.
struct Spellings {
  Spellings(ListReader& lists, std::size_t count)
      : copy_distance(lists.take()),
        shape_count(lists.take()),
        list(lists.workspace(), count),
        groups((lists.read(list.data(), count, 1), Bytes(list.data(), count))) {
    if (shape_count > std::min(kMaxShapes, count) ||
        groups.start(kFirstShape + shape_count) != count) {
      throw Damage("it has more shapes than values, or a value whose shape does not exist");
    }
    if (groups.size(kSpeltAsCopy) != 0 && copy_distance == 0) {
      throw Damage("it has a value that is a copy of itself");
    }
  }

  const Byte copy_distance;
  const std::size_t shape_count;
  const Buffer list;
  const Groups groups;
};

// Prints the values of the shapes into `sorted`: all, unless there is a test.
void read_shaped(ListReader& lists, BlockText& text, const Spellings& spellings, Extent* sorted,
                 const ShapeTest& is_wanted = nullptr) {
  const Groups& groups = spellings.groups;
  const std::size_t shape_count = spellings.shape_count;
  if (shape_count == 0) {
    return;
  }
  const std::size_t width_bytes = lists.take();
  if ((width_bytes & (width_bytes - 1)) != 0 || width_bytes > sizeof(std::int64_t)) {
    throw Damage("it has integers whose width is not 1, 2, 4 or 8");
  }
  const std::size_t first = groups.start(kFirstShape);
  const std::size_t count =
      width_bytes == kWidthOfStencils ? 0 : groups.start(kFirstShape + shape_count) - first;
  const Scratch<std::int64_t> integers(lists.workspace(), count);
  lists.read_widened(integers.data(), count, width_bytes);
  const Scratch<Extent> shapes(lists.workspace(), shape_count);
  text.take_lines(lists.workspace(), {shapes.data(), shape_count});

  for (std::size_t i = 0; i < shape_count; ++i) {
    const std::size_t start = groups.start(kFirstShape + i);
    const std::span values(sorted + start, groups.size(kFirstShape + i));
    const Bytes shape = text.bytes_of(shapes[i]);
    if (width_bytes == kWidthOfStencils) {
      const Stencil stencil(shape);
      const std::size_t hole_bytes = stencil.hole_bytes();
      const Byte* const holes = text.bytes_of(text.take(values.size() * hole_bytes)).data();
      if (!is_wanted || is_wanted(shape, {})) {
        text.print(values, [&](std::size_t k, std::span<Extent> batch, Byte* out, auto at) {
          stencil.fill(holes + k * hole_bytes, hole_bytes, batch, out, at);
        });
      }
    } else if (const std::int64_t* const own = &integers[start - first];
               !is_wanted || is_wanted(shape, {own, values.size()})) {
      const NumberPrinter printer(shape);
      text.print(values, [&](std::size_t k, std::span<Extent> batch, Byte* out, auto at) {
        printer.print(own + k, batch, out, at);
      });
    }
  }
}

// The codes of the fields that a column's guess misses. Each value is new, or an earlier one.
void read_misses(ListReader& lists, std::size_t value_count, std::size_t count,
                 std::uint32_t offset, std::uint32_t* codes) {
  if (count == value_count) {
    std::iota(codes, codes + count, offset);
    return;
  }
  const Buffer is_new(lists.workspace(), bitmap_bytes(count));
  if (lists.read_bitmap(is_new.data(), count) != value_count) {
    throw Damage("it has a column with more or fewer new values than it spells");
  }
  const std::size_t reference_count = count - value_count;
  const Scratch<std::uint32_t> references(lists.workspace(), reference_count);
  lists.read_widened(references.data(), reference_count, width_for(value_count));
  check_below(references.data(), reference_count, value_count,
              "it refers to a value that does not exist");
  kernels::on_active_cpu([=, bitmap = is_new.data(), reference = references.data()]() {
    // Few values are new in most columns, and stretches without any are copied whole.
    constexpr std::size_t kStretch = 16;
    const std::uint32_t* from = reference;
    std::uint32_t next = offset;
    for (std::size_t first = 0; first < count; first += kStretch) {
      const std::uint32_t bits = read_little_endian(bitmap + first / 8, kStretch / 8);
      if (bits == 0) {
        std::array<std::uint32_t, kStretch> stretch;
        std::transform(from, from + kStretch, stretch.begin(), [=](auto n) { return n + offset; });
        std::copy(stretch.begin(), stretch.end(), codes + first);
        from += kStretch;
        continue;
      }
      for (std::size_t i = 0; i < kStretch; ++i) {
        const std::uint32_t bit = bits >> i & 1;
        const std::uint32_t earlier = *from + offset;
        codes[first + i] = earlier ^ ((earlier ^ next) & -bit);
        next += bit;
        from += 1 - bit;
      }
    }
  });
}

}  // namespace

BlockText::BlockText(PayloadReader& in, std::size_t size_bytes, std::size_t content_bytes)
    : buffer_(in.workspace(), size_bytes + content_bytes + kPrintBatch * kMaxPrintedBytes),
      size_bytes_(size_bytes),
      printed_end_(static_cast<std::uint32_t>(size_bytes)),
      limit_(size_bytes + content_bytes) {
  read_blocks(in, {buffer_.data(), size_bytes});
}

Extent BlockText::take(std::size_t size_bytes) {
  if (size_bytes > size_bytes_ - next_) {
    throw Damage("its text ends before its content is complete");
  }
  next_ += size_bytes;
  return {static_cast<std::uint32_t>(next_ - size_bytes), static_cast<std::uint32_t>(size_bytes)};
}

void BlockText::take_lines(Workspace& workspace, std::span<Extent> lines) {
  if (lines.empty()) {
    return;
  }
  // The ends in a vector are listed two at a time, which spares most vectors a wrong branch.
  const Scratch<std::uint32_t> ends(workspace, lines.size() + sizeof(TextVector));
  std::size_t count = 0;
  kernels::on_active_cpu([&, ends = ends.data(), text = data(), limit = size_bytes_] {
    std::size_t listed = 0;
    for (std::size_t at = next_; listed < lines.size() && at < limit; at += sizeof(TextVector)) {
      LaneBits lanes = lane_bits(load_text(text + at) == kValueEnd) & kernels::kLowBitOfLanes;
      do {
        for (int i = 0; i < 2; ++i, lanes &= lanes - 1) {
          ends[listed] = static_cast<std::uint32_t>(at + first_lane(lanes));
          listed += lanes != 0 ? 1 : 0;
        }
      } while (lanes != 0);
    }
    count = listed;
  });
  std::uint32_t start =
      take(count < lines.size() ? SIZE_MAX : ends[lines.size() - 1] + 1 - next_).start;
  for (std::size_t i = 0; i < lines.size(); start = ends[i++] + 1) {
    lines[i] = {start, ends[i] - start};
  }
}

std::uint32_t take_value_count(ListReader& lists, std::size_t field_count) {
  const std::uint32_t count = lists.take(kCountBytes);
  if (count == 0 || count > field_count) {
    throw Damage("it has a column without values, or with more than it has fields");
  }
  return count;
}

void skim_values(ListReader& lists, BlockText& text, std::size_t count,
                 const ShapeTest& is_wanted) {
  const Spellings spellings(lists, count);
  const Scratch<Extent> sorted(lists.workspace(), count);
  read_shaped(lists, text, spellings, sorted.data(), is_wanted);
  text.take_lines(lists.workspace(), {sorted.data(), spellings.groups.size(kSpeltAsText)});
}

void read_values(ListReader& lists, BlockText& text, ColumnState& column) {
  const Spellings spellings(lists, column.value_count);
  const Groups& groups = spellings.groups;
  column.copy_distance = spellings.copy_distance;
  const Scratch<Extent> apart(lists.workspace(), groups.is_one() ? 0 : column.value_count);
  Extent* const sorted = groups.is_one() ? column.values : apart.data();
  read_shaped(lists, text, spellings, sorted);
  text.take_lines(lists.workspace(), {sorted, groups.size(kSpeltAsText)});
  std::fill_n(sorted + groups.start(kSpeltAsCopy), groups.size(kSpeltAsCopy), Extent{0, kCopied});
  if (!groups.is_one()) {
    groups.for_each([&](std::size_t i, std::size_t rank) { column.values[i] = sorted[rank]; });
  }
}

void read_codes(ListReader& lists, ColumnState& column, std::uint32_t offset,
                std::uint32_t* codes) {
  const std::size_t count = column.field_count;
  const auto guess = static_cast<Guess>(lists.take());
  if (guess > Guess::context) {
    throw UnknownFeature("kind of guess");
  }
  if (guess == Guess::context) {
    column.guess_distance = lists.take();
    column.second_distance = lists.take();
    column.second_factor = second_factor(column.second_distance);
    const unsigned table_bits = lists.take();
    if (column.guess_distance == 0 || table_bits > static_cast<unsigned>(std::bit_width(count))) {
      throw Damage("it has a guess whose distance or table is out of range");
    }
    column.context_mask = (1U << table_bits) - 1;
  }
  column.codes = codes;
  if (guess == Guess::none) {
    read_misses(lists, column.value_count, count, offset, codes);
    return;
  }
  const Buffer is_missed(lists.workspace(), bitmap_bytes(count));
  const std::size_t miss_count = lists.read_bitmap(is_missed.data(), count);
  const Scratch<std::uint32_t> misses(lists.workspace(), miss_count);
  read_misses(lists, column.value_count, miss_count, offset, misses.data());
  const kernels::Repeats hits{guess == Guess::previous,
                              guess == Guess::previous ? offset : kGuessed};
  kernels::active().numbers->columns[2].restore_repeats(
      is_missed.data(), count, hits, reinterpret_cast<const Byte*>(misses.data()),
      reinterpret_cast<Byte*>(codes));
}

}  // namespace huff::native::fields
