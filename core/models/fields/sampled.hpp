#pragma once

#include <cstddef>
#include <cstdint>

#include "models/fields/splitter.hpp"
#include "models/fields/tuning.hpp"

// The sample from which place_rules.cpp learns, and the rules that concern two places.
namespace huff::native::fields {

// Knows things by their hashes alone.
class SeenHashes {
 public:
  SeenHashes(Workspace& workspace, std::size_t max_count) : index_(workspace, max_count) {}

  // From 0, in the order in which they first come.
  std::uint32_t number_of(std::uint64_t hash) {
    return index_.find_or_add(hash, [](std::uint32_t) { return true; });
  }
  bool is_new(std::uint64_t hash) {
    const std::uint32_t next = index_.count();
    return number_of(hash) == next;
  }

 private:
  HashIndex index_;
};

// The fields of the windows.
struct Sampled {
  [[nodiscard]] std::size_t size() const { return splitter.sequence().size(); }
  [[nodiscard]] const Node& node(std::size_t i) const {
    return splitter.nodes()[splitter.sequence()[i]];
  }
  [[nodiscard]] Extent value(std::size_t i) const { return splitter.values()[i]; }
  [[nodiscard]] const Byte* start(Extent value) const { return text.data() + value.start; }

  Workspace& workspace;
  Bytes text;
  const Splitter& splitter;
  std::size_t size_bytes;  // Of the windows.
};

// Lets places with the same IDs, or with times close to each other, share a column.
void share_columns(const Sampled& sampled, Places& places);

// Joins the places that change together with the one before, or seldom. Call it after the above.
void join_places(const Sampled& sampled, Places& places);

}  // namespace huff::native::fields
