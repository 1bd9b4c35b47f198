#pragma once

#include "kernels/generic/matches/hashing.hpp"

// The finder for text with long matches, such as logs and JSON, where a record mostly repeats the
// one before but for a few bytes. It hashes only where a match ends.
namespace huff::kernels {
namespace {

template <typename Isa>
class Walk {
 public:
  Walk(const Text& text, const HashTable& table, std::size_t new_offset_bytes, Matches& matches)
      : text_(text),
        hasher_(table),
        new_offset_bytes_(new_offset_bytes),
        matches_(matches),
        count_(matches.count) {
    if (count_ != 0) {
      covered_ = matches.ends[count_ - 1];
      last_offset_ = matches.offsets[count_ - 1];
      other_offset_ = matches.offsets[count_ - smaller<std::size_t>(count_, 2)];
    }
  }

  void run(std::size_t position, std::size_t to) {
    // A hash reads a word.
    const std::size_t hash_end = larger(text_.end, kWordBytes) - kWordBytes;
    to = smaller(to, hash_end);
    position = larger<std::size_t>(position, 1);
    while (position < to) {
      position = step(position, hash_end);
    }
    matches_.count = count_;
  }

 private:
  using Compare = Comparing<Isa>;

  // What a match must have if its offset is a recent one, and if it is new.
  static constexpr std::size_t kMinRepeatBytes = 4;
  static constexpr std::size_t kMinNewBytes = 5;
  // A repeat that is this near and this long is taken without a search.
  static constexpr std::size_t kSureDistanceBytes = 1;
  static constexpr std::size_t kSureRepeatBytes = 16;
  // A match gives way to a later one that starts at most this much after it.
  static constexpr std::size_t kGiveWayBytes = 3;

  // Takes the next match, or passes some literals. Returns where to go on.
  std::size_t step(std::size_t position, std::size_t hash_end) {
    const Byte* const bytes = text_.bytes;
    const Match repeat =
        Compare::template match_after<kMinRepeatBytes>(text_, position, last_offset_);
    if (repeat.start <= position + kSureDistanceBytes &&
        repeat.end >= repeat.start + kSureRepeatBytes) {
      hasher_.enter(bytes, position);
      return take(repeat.start, repeat.end, last_offset_);
    }
    if (load<std::uint32_t>(bytes + position) ==
        load<std::uint32_t>(bytes + position - other_offset_)) {
      return take_whole(position, Compare::end_of(text_, position, other_offset_), other_offset_);
    }
    for (const std::size_t stop = smaller<std::size_t>(repeat.start, hash_end); position < stop;
         ++position) {
      const std::size_t offset = hasher_.enter(bytes, position);
      if (offset - 1 >= smaller(position, text_.max_offset)) [[likely]] {
        continue;
      }
      const std::size_t end = Compare::end_of(text_, position, offset);
      if (end < position + kMinNewBytes) [[unlikely]] {
        continue;
      }
      if (end <= repeat.end && repeat.start < position + new_offset_bytes_) {
        break;
      }
      return take_whole(position, end, offset);
    }
    return repeat.end != repeat.start ? take(repeat.start, repeat.end, last_offset_) : repeat.start;
  }

  // Takes a match from as far back as it goes, in place of those that it then covers.
  std::size_t take_whole(std::size_t position, std::size_t end, std::size_t offset) {
    const std::size_t start = Compare::start_of(text_.bytes, position, offset, text_.floor);
    while (count_ != 0 && start <= matches_.starts[count_ - 1] + kGiveWayBytes) {
      --count_;
      covered_ = count_ != 0 ? matches_.ends[count_ - 1] : text_.floor;
      last_offset_ = count_ != 0 ? matches_.offsets[count_ - 1] : 1;
    }
    other_offset_ = last_offset_;
    last_offset_ = offset;
    // Two more entries let later matches start or end where this one does.
    if (end + kWordBytes <= text_.end) [[likely]] {
      hasher_.enter(text_.bytes, position + 1);
      hasher_.enter(text_.bytes, end - 2);
    }
    return take(larger(start, covered_), end, offset);
  }

  std::size_t take(std::size_t start, std::size_t end, std::size_t offset) {
    matches_.starts[count_] = start;
    matches_.ends[count_] = end;
    matches_.offsets[count_++] = offset;
    return covered_ = end;
  }

  const Text text_;
  const Hasher<1> hasher_;
  const std::size_t new_offset_bytes_;
  Matches& matches_;
  std::size_t count_;
  std::size_t covered_ = text_.floor;
  std::size_t last_offset_ = 1;
  std::size_t other_offset_ = 1;
};

template <typename Isa>
[[gnu::flatten]] void walk_matches(const Text& text, std::size_t from, std::size_t to,
                                   const HashTable& table, std::size_t new_offset_bytes,
                                   Matches& matches) {
  Walk<Isa>(text, table, new_offset_bytes, matches).run(from, to);
}

// Enters every kSkimStepBytes-th position, and looks up all positions of a few windows that wide.
// So a long repeat is seen wherever it covers a window, however far back its source lies. A short
// one is seen only if its source was entered, and so also counts for those that were missed.
template <typename Isa>
std::size_t skim(const Text& text, const HashTable& table, std::size_t price_bytes) {
  constexpr std::size_t kSkimStepBytes = 128;
  constexpr std::size_t kStepsPerWindow = 64;
  const Hasher<1> hasher(table);
  const Byte* const bytes = text.bytes;
  std::size_t saved_bytes = 0;
  std::size_t step = kStepsPerWindow / 2;
  // The last match, which may cover several windows.
  std::size_t start = text.floor;
  std::size_t end = text.floor;
  for (std::size_t first = text.floor; first + kSkimStepBytes + kWordBytes <= text.end;
       first += kSkimStepBytes) {
    if (++step % kStepsPerWindow != 0) {
      hasher.enter(bytes, first);
      continue;
    }
    const std::size_t window_end = first + kSkimStepBytes;
    for (std::size_t position = first, covered = first; position < window_end; ++position) {
      const std::size_t offset = hasher.enter(bytes, position);
      if (offset - 1 >= smaller(position, text.max_offset) || position < covered) {
        continue;
      }
      if (position >= end) {
        start = Comparing<Isa>::start_of(bytes, position, offset, end);
        end = Comparing<Isa>::end_of(text, position, offset);
      }
      if (const std::size_t length = end - start; length > price_bytes && end > position) {
        const std::size_t seen_bytes = smaller(end, window_end) - larger(start, covered);
        // In how many of kSkimStepBytes cases such a match is seen.
        const std::size_t chances = offset <= position - first
                                        ? kSkimStepBytes
                                        : smaller(larger(length, kWordBytes), kSkimStepBytes);
        saved_bytes += seen_bytes * (length - price_bytes) / length * kSkimStepBytes / chances;
      }
      covered = end;
    }
  }
  return smaller(saved_bytes * kStepsPerWindow, text.end - text.floor);
}

}  // namespace
}  // namespace huff::kernels
