#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "models/fields/sampled.hpp"
#include "models/fields/shapes.hpp"

namespace huff::native::fields {
namespace {

// What sharing a column would save two places.
struct Saving {
  std::ptrdiff_t bits = 0;
  std::size_t last_distance = 0;  // From the last value that came in both to its twin.
};
using Savings = std::map<std::pair<std::uint16_t, std::uint16_t>, Saving>;

// Two kinds of value are cheaper beside those of another place: IDs that come in both, such as a
// span and its parent, and times that lie nearer to that place's than to their own last, such as an
// end after a start.
Savings find_savings(const Sampled& sampled, std::size_t place_count) {
  const auto common_bytes = [&](Extent a, Extent b) -> std::ptrdiff_t {
    const Byte* const start = sampled.start(a);
    return a.size_bytes != b.size_bytes
               ? 0
               : std::mismatch(start, start + a.size_bytes, sampled.start(b)).first - start;
  };
  Savings savings;
  std::vector<Extent> lasts(place_count);
  std::vector<std::size_t> first_fields;  // By the number of a value.
  SeenHashes values(sampled.workspace, sampled.size());
  SeenHashes own_values(sampled.workspace, sampled.size());
  for (std::size_t i = 0; i < sampled.size(); ++i) {
    const std::uint16_t place = sampled.node(i).place;
    const Extent value = sampled.value(i);
    if (value.size_bytes < kMinSharedBytes) {
      continue;
    }
    const std::ptrdiff_t own_bytes = common_bytes(value, std::exchange(lasts[place], value));
    const bool is_time = own_bytes >= kMinCommonDigits && is_digit(*sampled.start(value));
    const std::uint64_t hash = hash_text(sampled.start(value), value.size_bytes);
    const std::uint32_t number = values.number_of(hash);
    if (number == first_fields.size()) {
      first_fields.push_back(i);
      for (std::size_t other = i; is_time && other-- > i - std::min(i, kMaxTimeDistance);) {
        if (const auto near_bytes = common_bytes(value, sampled.value(other));
            near_bytes >= kMinCommonDigits) {
          savings[{sampled.node(other).place, place}].bits +=
              kBitsPerNearDigit * (near_bytes - own_bytes);
          break;
        }
      }
    } else if (!is_time && own_values.is_new(mixed(hash, place))) {
      Saving& saving = savings[std::minmax(sampled.node(first_fields[number]).place, place)];
      // A value that stands a fixed count of fields after its twin is spelt as a copy.
      const std::size_t distance = i - first_fields[number];
      if (std::exchange(saving.last_distance, distance) != distance) {
        saving.bits +=
            kBitsPerIdByte * std::min<std::ptrdiff_t>(value.size_bytes - own_bytes, kMaxShapeBytes);
      }
    }
  }
  return savings;
}

}  // namespace

void share_columns(const Sampled& sampled, Places& places) {
  std::vector<std::ptrdiff_t> counts(places.count());
  for (const Node& node : sampled.splitter.nodes()) {
    counts[node.place] += node.field_count;
  }
  const auto root = [&](std::size_t place) {
    while (places[place].column_place != place) {
      place = places[place].column_place;
    }
    return static_cast<std::uint16_t>(place);
  };
  for (const auto& [pair, saving] : find_savings(sampled, places.count())) {
    if (saving.bits > kMinSharingBits + counts[pair.first] + counts[pair.second]) {
      places[root(pair.second)].column_place = root(pair.first);
    }
  }
  for (std::size_t place = 0; place < places.count(); ++place) {
    places[place].column_place = root(place);
  }
}

}  // namespace huff::native::fields
