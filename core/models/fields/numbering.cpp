// Deals the fields to their columns, and finds each column's distinct values by hashing. A column
// of times or IDs never repeats and would fill a large table in vain, so there hashing ends early,
// and values are only compared with the one before, until a few of them are found in the table.
//
// A column's values lie far apart in the content, and fetching them would take longer than hashing
// them. Most are short, so dealing, which goes through the content in order, hands those on whole.
#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "kernels/per_cpu.hpp"
#include "models/fields/column_writer.hpp"
#include "models/fields/hash_index.hpp"

namespace huff::native::fields {
namespace {

constexpr std::size_t kMaxDealtBytes = 8;
// A longer value than this is compared with the one before sooner than hashed.
constexpr std::size_t kLongBytes = 16;

// A value in one word. A short one is its bytes, changed so that only a line feed, which no value
// holds, would be zero. Any other is a zero byte and its extent. Only the empty value is all zeros.
struct Dealt {
  static Dealt of(const Byte* content, Extent value) {
    const std::uint64_t bytes = load_word(content + value.start) ^ UINT64_MAX / 0xFF * kValueEnd;
    const std::uint64_t as_short =
        bytes & mask_of_bytes(std::min<std::size_t>(value.size_bytes, kMaxDealtBytes));
    const std::uint64_t as_long = std::bit_cast<std::uint64_t>(value) << 8;
    return {as_short ^ ((as_short ^ as_long) & -std::uint64_t{value.size_bytes > kMaxDealtBytes})};
  }

  [[nodiscard]] bool is_short() const { return std::rotr(word, 8) - 1 >= UINT64_MAX >> 8; }
  [[nodiscard]] Extent extent() const { return std::bit_cast<Extent>(word >> 8); }

  // A short value shares its hash with no other. An odd factor loses nothing, and leaves the lowest
  // byte zero only if it was.
  [[nodiscard]] std::uint64_t hash(const Byte* content) const {
    return is_short()
               ? mixed(0, word)
               : (hash_text(content + extent().start, extent().size_bytes) | 0x100) >> 8 << 8;
  }

  std::uint64_t word;
};

// Numbers one column. Its dealt values wait in `distinct`, which fills no faster than they are
// read.
class Numberer {
 public:
  Numberer(const BlockParts& block, ColumnValues& column)
      : block_(block), column_(column), index_(block.workspace(), column.fields.size()) {}

  void run() {
    const std::size_t count = column_.fields.size();
    const std::uint32_t* const numbers = column_.numbers;
    column_.numbers[0] = find_or_add(0, dealt_at(column_.distinct).hash(block_.content));
    column_.value_count = column_.change_count = 1;
    for (std::size_t from = 1; from < count; from += kStepValues) {
      const std::size_t to = std::min(from + kStepValues, count);
      if (column_.value_count < kStepValues ||
          column_.change_count - column_.value_count > kMinRepeats.of(column_.change_count) ||
          repeats_again(from, to)) {
        catch_up();
        look_up(from, to);
      } else {
        compare_with_previous(from, to);
      }
      std::uint32_t changes = 0;
      for (std::size_t i = from; i < to; ++i) {
        changes += numbers[i] != numbers[i - 1] ? 1 : 0;
      }
      column_.change_count += changes;
    }
  }

 private:
  static Dealt dealt_at(const Extent* entry) { return std::bit_cast<Dealt>(*entry); }

  // Long values mostly come together, so this fetches the bytes of one that is soon due.
  static void prefetch(const Byte* content, const Extent* dealt, std::size_t i, std::size_t to) {
    const Dealt due = dealt_at(&dealt[std::min(i + 16, to - 1)]);
    __builtin_prefetch(content + (due.is_short() ? 0 : due.extent().start));
  }

  [[gnu::noinline]] std::uint32_t find_or_add(std::size_t i, std::uint64_t hash) {
    const Dealt value = dealt_at(&column_.distinct[i]);
    const std::uint32_t next = index_.count();
    const std::uint32_t number = index_.find_or_add(hash, [&](std::uint32_t other) {
      return value.is_short() || block_.are_equal(value.extent(), column_.distinct[other]);
    });
    if (number == next) {
      column_.distinct[number] =
          value.is_short() ? block_.values[column_.fields[i]] : value.extent();
      column_.firsts[number] = static_cast<std::uint32_t>(i);
    }
    return number;
  }

  [[nodiscard]] bool repeats_again(std::size_t from, std::size_t to) const {
    std::size_t repeats = 0;
    std::uint32_t last = column_.numbers[from - 1];
    for (std::size_t i = from; i < std::min(from + kProbedValues, to); ++i) {
      const std::uint64_t hash = dealt_at(&column_.distinct[i]).hash(block_.content);
      const std::uint32_t number = index_.find(hash, [](auto) { return true; }).value_or(last);
      repeats += std::exchange(last, number) != number ? 1 : 0;
    }
    return repeats >= kMinProbedRepeats;
  }

  // Enters the values that were not hashed.
  void catch_up() {
    while (index_.count() < column_.value_count) {
      const Dealt value = Dealt::of(block_.content, column_.distinct[index_.count()]);
      index_.find_or_add(value.hash(block_.content), [](auto) { return false; });
    }
  }

  // Both number the values from index `from`, which is not 0, to `to`.
  void look_up(std::size_t from, std::size_t to) {
    const BlockParts block = block_;
    const Extent* const distinct = column_.distinct;
    std::uint32_t* const numbers = column_.numbers;
    for (std::size_t i = from; i < to; ++i) {
      // Nearly all values are at their first probe, and the loop for those is kept short.
      const HashIndex::FirstProbe first_probe = index_.first_probe();
      std::uint64_t hash = 0;
      const auto is_known = [&](Dealt value, std::uint32_t& number) {
        if (value.is_short()) [[likely]] {
          return first_probe(hash = value.hash(block.content), number);
        }
        prefetch(block.content, distinct, i, to);
        return (value.extent().size_bytes > kLongBytes &&
                block.are_equal(value.extent(), distinct[number = numbers[i - 1]])) ||
               (first_probe(hash = value.hash(block.content), number) &&
                block.are_equal(value.extent(), distinct[number]));
      };
      for (std::uint32_t number = 0; i < to && is_known(dealt_at(&distinct[i]), number); ++i) {
        numbers[i] = number;
      }
      if (i < to) {
        numbers[i] = find_or_add(i, hash);
      }
    }
    column_.value_count = index_.count();
  }

  void compare_with_previous(std::size_t from, std::size_t to) {
    const BlockParts block = block_;
    Extent* const distinct = column_.distinct;
    const std::uint32_t* const fields = column_.fields.data();
    std::uint32_t number = column_.numbers[from - 1];
    auto next = static_cast<std::uint32_t>(column_.value_count);
    Dealt previous = Dealt::of(block.content, distinct[number]);
    for (std::size_t i = from; i < to; ++i) {
      const Dealt value = dealt_at(&distinct[i]);
      bool is_new = value.word != previous.word;
      // These two entries count only if the value is new.
      column_.firsts[next] = static_cast<std::uint32_t>(i);
      if (value.is_short()) {
        distinct[next] = block.values[fields[i]];
      } else {
        prefetch(block.content, distinct, i, to);
        distinct[next] = value.extent();
        is_new = previous.is_short() || !block.are_equal(value.extent(), previous.extent());
      }
      column_.numbers[i] = number = is_new ? next : number;
      next += is_new ? 1 : 0;
      previous = value;
    }
    column_.value_count = next;
  }

  const BlockParts& block_;
  ColumnValues& column_;
  HashIndex index_;
};

}  // namespace

void number_values(const BlockParts& block, std::span<ColumnValues> columns) {
  std::uint32_t* const fields = columns[0].fields.data();
  std::vector<std::uint32_t> dealt_ends;
  for (const ColumnValues& column : columns) {
    dealt_ends.push_back(static_cast<std::uint32_t>(column.fields.data() - fields));
  }
  kernels::on_active_cpu([=, ends = dealt_ends.data(), dealt = columns[0].distinct] {
    for (std::uint32_t field = 0; field < block.sequence.size(); ++field) {
      const std::size_t slot = ends[block.column_of_node[block.sequence[field]]]++;
      __builtin_prefetch(dealt + slot + kFieldsReadAhead / 2, 1);
      __builtin_prefetch(fields + slot + kFieldsReadAhead, 1);
      fields[slot] = field;
      dealt[slot] = std::bit_cast<Extent>(Dealt::of(block.content, block.values[field]));
    }
  });
  for (ColumnValues& column : columns) {
    kernels::on_active_cpu([&] { Numberer(block, column).run(); });
    set_contexts(block, column);
  }
}

void renumber(ColumnValues& column, std::size_t value_count) {
  const std::size_t count = column.fields.size();
  std::uint32_t* const numbers = column.numbers;
  column.value_count = value_count;
  column.guess = {value_count == count ? Guess::none : Guess::previous};
  if (value_count == count) {
    std::iota(numbers, numbers + count, 0);
    return;
  }
  for (std::uint32_t i = 0, number = 0, last = 0; i < count; ++i) {
    number += std::exchange(last, numbers[i]) != numbers[i] ? 1 : 0;
    numbers[i] = number;
  }
}

void set_contexts(const BlockParts& block, const ColumnValues& column) {
  const std::uint32_t* const fields = column.fields.data();
  const std::uint32_t offset = column.context_offset;
  for (std::size_t i = 0; i < column.fields.size(); ++i) {
    __builtin_prefetch(block.contexts + fields[i + kFieldsReadAhead], 1);
    block.contexts[fields[i]] = column.numbers[i] + offset;
  }
}

}  // namespace huff::native::fields
