#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/workspace.hpp"

namespace huff::native::fields {

// Numbers distinct things from 0, in the order in which they first come. It keeps only their
// hashes, and its caller the things. The table starts small and grows, so that it stays in cache.
class HashIndex {
 public:
  HashIndex(Workspace& workspace, std::size_t max_count)
      : hashes_(workspace, max_count), slots_(workspace, slots_for(max_count)) {
    resize(slots_for(std::min(max_count, kFirstEntries)));
  }

  [[nodiscard]] std::uint32_t count() const { return count_; }

  // Finds most things by their hash alone, until the next one is added.
  struct FirstProbe {
    bool operator()(std::uint64_t hash, std::uint32_t& number) const {
      number = slots[hash >> shift];
      return number != kFree && hashes[number] == hash;
    }

    const std::uint32_t* slots;
    const std::uint64_t* hashes;
    unsigned shift;
  };
  [[nodiscard]] FirstProbe first_probe() const { return {slots_.data(), hashes_.data(), shift_}; }

  // The number of a thing with this hash for which `is_equal(number)` holds.
  template <typename IsEqual>
  [[nodiscard]] std::optional<std::uint32_t> find(std::uint64_t hash, IsEqual is_equal) const {
    std::size_t slot = 0;
    const std::uint32_t number = probe(hash, is_equal, slot);
    return number != kFree ? std::optional(number) : std::nullopt;
  }

  // The same, but it adds a thing that it does not find, whose number is count() before the call.
  template <typename IsEqual>
  std::uint32_t find_or_add(std::uint64_t hash, IsEqual is_equal) {
    std::size_t slot = 0;
    if (const std::uint32_t number = probe(hash, is_equal, slot); number != kFree) {
      return number;
    }
    slots_[slot] = count_;
    hashes_[count_] = hash;
    if (slots_for(++count_) > mask_ + 1) {
      resize(slots_for(count_));
    }
    return count_ - 1;
  }

 private:
  static constexpr std::uint32_t kFree = UINT32_MAX;
  static constexpr std::size_t kFirstEntries = 256;
  // Things made to collide take no longer than this. They may then get a second number.
  static constexpr unsigned kMaxProbes = 16;

  // A common thing that is not at its first probe costs a wrong branch each time. So the table is
  // very sparse for as long as it fits a cache.
  static std::size_t slots_for(std::size_t count) {
    constexpr std::size_t kCachedSlots = 32768;
    return std::bit_ceil(std::max(4 * count, std::clamp<std::size_t>(16 * count, 2, kCachedSlots)));
  }

  // Returns the thing's number, or else kFree and the slot for it.
  template <typename IsEqual>
  std::uint32_t probe(std::uint64_t hash, IsEqual is_equal, std::size_t& slot) const {
    slot = hash >> shift_;
    for (unsigned probes = 0; slots_[slot] != kFree && probes < kMaxProbes; ++probes) {
      if (const std::uint32_t number = slots_[slot]; hashes_[number] == hash && is_equal(number)) {
        return number;
      }
      slot = (slot + 1) & mask_;
    }
    return kFree;
  }

  [[gnu::noinline]] void resize(std::size_t slot_count) {
    mask_ = slot_count - 1;
    shift_ = 64 - std::countr_zero(slot_count);
    std::fill_n(slots_.data(), slot_count, kFree);
    for (std::uint32_t number = 0; number < count_; ++number) {
      std::size_t slot = 0;
      probe(
          hashes_[number], [](std::uint32_t) { return false; }, slot);
      slots_[slot] = number;
    }
  }

  const Scratch<std::uint64_t> hashes_;
  const Scratch<std::uint32_t> slots_;
  std::size_t mask_ = 0;
  unsigned shift_ = 0;
  std::uint32_t count_ = 0;
};

}  // namespace huff::native::fields
