// Both sides take their time by the field, so neighbours such as a host and its port, or a code and
// its message, are quicker as one value with the glue between them. That value must be spelt once
// for each combination, and is harder to guess than its parts. So two places are joined only if
// together they are hardly more surprising than one of them alone.
#include <algorithm>
#include <utility>
#include <vector>

#include "models/fields/sampled.hpp"

namespace huff::native::fields {
namespace {

class Joiner {
 public:
  Joiner(const Sampled& sampled, Places& places)
      : sampled_(sampled), places_(places), tallies_(places.count()) {
    fields_.reserve(sampled.size());
    for (std::size_t i = 0; i < sampled.size(); ++i) {
      const std::uint16_t place = sampled.node(i).place;
      const Extent value = sampled.value(i);
      if (places[place].kind != PlaceRule::Kind::constant) {
        fields_.push_back({hash_text(sampled.start(value), value.size_bytes), value,
                           std::exchange(tallies_[place].last, fields_.size()), place});
        ++tallies_[place].count;
      }
    }
    for (std::size_t place = 0; place < places.count(); ++place) {
      if (places[place].column_place != place) {
        tallies_[place].is_decided = tallies_[places[place].column_place].is_decided = true;
      }
    }
  }

  // Decides on the place before this one first, since their combinations add up.
  void decide(std::uint16_t place) {
    Tally& tally = tallies_[place];
    if (std::exchange(tally.is_decided, true) || tally.count < kMinValuesToJoin) {
      return;
    }
    tally.surprises = count_surprises(place, [](const Field& field) { return field.hash; });
    const std::uint16_t before = tally.is_steady() ? usual_place_before(place) : kNoPlace;
    if (before == kNoPlace) {
      return;
    }
    decide(before);
    // Places that were joined in a ring would make all of a text one value.
    std::uint16_t first = before;
    while (places_[first].joined_to != kNoPlace) {
      first = places_[first].joined_to;
    }
    if (first == place || !tallies_[before].is_steady()) {
      return;
    }
    const auto combined = [&](const Field& field) {
      return place_before(field) == before ? mixed((&field)[-1].hash, field.hash) : field.hash;
    };
    const Surprises surprises = count_surprises(place, combined);
    const Surprises other = tallies_[before].surprises;
    if (surprises.values <=
            std::min(tally.surprises.values, other.values) + kMaxAddedValues.of(tally.count) &&
        surprises.steps <=
            std::min(tally.surprises.steps, other.steps) + kMaxAddedSteps.of(tally.count)) {
      places_[place].joined_to = before;
      tally.surprises = surprises;
      for_each(place, [&](Field& field) { field.hash = combined(field); });
    }
  }

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Field {
    std::uint64_t hash;  // Of its value, with those that it is joined to.
    Extent value;
    std::uint32_t earlier;  // The one before in its place.
    std::uint16_t place;
  };
  // How often a value is new, and how often the step to it from the one before is.
  struct Surprises {
    std::size_t values = 0;
    std::size_t steps = 0;
  };
  struct Tally {
    [[nodiscard]] bool is_steady() const { return surprises.values <= kMaxNewToJoin.of(count); }

    std::uint32_t last = kNone;
    std::uint32_t count = 0;
    Surprises surprises{kNone};
    bool is_decided = false;
  };

  template <typename Visit>
  void for_each(std::uint16_t place, Visit visit) {
    for (std::uint32_t i = tallies_[place].last; i != kNone; i = fields_[i].earlier) {
      visit(fields_[i]);
    }
  }

  // The first half of the values only teaches, and the second counts double.
  template <typename Hash>
  Surprises count_surprises(std::uint16_t place, Hash hash_of) {
    const std::size_t count = tallies_[place].count;
    SeenHashes seen(sampled_.workspace, 2 * count);
    Surprises surprises;
    std::size_t index = 0;
    std::uint64_t last = 0;
    for_each(place, [&](const Field& field) {
      const std::size_t weight = 2 * index++ >= count ? 2 : 0;
      const std::uint64_t hash = hash_of(field);
      surprises.values += seen.is_new(hash) ? weight : 0;
      surprises.steps += seen.is_new(mixed(mixed(1, std::exchange(last, hash)), hash)) ? weight : 0;
    });
    return surprises;
  }

  [[nodiscard]] std::uint16_t place_before(const Field& field) const {
    return &field == fields_.data() ? kNoPlace : (&field)[-1].place;
  }

  // The place that comes before most of this one's fields, and mostly before no other.
  std::uint16_t usual_place_before(std::uint16_t place) {
    // A place that has the majority outlasts all votes against it.
    const Field* usual = &fields_[tallies_[place].last];
    std::ptrdiff_t lead = 0;
    for_each(place, [&](const Field& field) {
      usual = lead == 0 ? &field : usual;
      lead += place_before(field) == place_before(*usual) ? 1 : -1;
    });
    const std::uint16_t before = place_before(*usual);
    if (before == kNoPlace || before == place) {
      return kNoPlace;
    }
    std::size_t count = 0;
    for_each(place, [&](const Field& field) { count += place_before(field) == before ? 1 : 0; });
    // Windows may overlap, and the first field of one then lies before the last of another.
    const std::size_t end = usual->value.start;
    const std::size_t start =
        std::min<std::size_t>(usual[-1].value.start + usual[-1].value.size_bytes, end);
    return 2 * count > std::max(tallies_[place].count, tallies_[before].count) &&
                   may_join(sampled_.text.subspan(start, end - start))
               ? before
               : kNoPlace;
  }

  const Sampled& sampled_;
  Places& places_;
  std::vector<Field> fields_;  // Without the constants, which will be glue.
  std::vector<Tally> tallies_;
};

}  // namespace

void join_places(const Sampled& sampled, Places& places) {
  Joiner joiner(sampled, places);
  for (std::size_t place = 0; place < places.count(); ++place) {
    joiner.decide(static_cast<std::uint16_t>(place));
  }
}

}  // namespace huff::native::fields
