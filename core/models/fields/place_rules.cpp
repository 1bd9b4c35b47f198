// Splits windows from all over the text, and judges each place by its values there. A rule that
// changes the cuts shows new places, such as the keys of JSON within a string, so the windows are
// then split again.
#include "models/fields/place_rules.hpp"

#include <algorithm>
#include <vector>

#include <huff/literal.hpp>

#include "models/fields/sampled.hpp"

namespace huff::native::fields {
namespace {

// A log line, within a string of JSON, within another.
constexpr int kMaxRounds = 3;

// What the windows hold in one place.
struct Tally {
  std::size_t count = 0;
  Extent last{};
  std::size_t equal_count = 0;  // Of values like the last.
  // Of its long decimals and strings with a digit, or its labels: the size of all, and the distinct
  // ones.
  std::size_t string_bytes = 0;
  std::size_t distinct_bytes = 0;
  std::vector<Extent> distinct;
};

// Whether a place's strings differ in their words with digits, and in little else.
bool has_templates(const Sampled& sampled, const Tally& tally) {
  if (tally.distinct.size() < kMinDistinctStrings ||
      tally.distinct_bytes < kMinDistinctText.of(tally.string_bytes)) {
    return false;
  }
  const Byte* const text = sampled.text.data();
  SeenHashes seen(sampled.workspace, 2 * tally.distinct_bytes);
  std::size_t glue_bytes = 0;
  std::size_t new_glue_bytes = 0;
  std::size_t words = 0;
  std::size_t new_words = 0;
  for (const Extent string : tally.distinct) {
    const std::size_t end = string.start + string.size_bytes;
    const Scanner scanner(text, end + 1, {.separator = '\n'});
    ScanState state{.within = ValueKind::cell};
    for (std::size_t at = string.start; at < end;) {
      const Value word = scanner.next(at, state);
      const std::size_t size_bytes = std::min(word.start, end) - at;
      glue_bytes += size_bytes;
      new_glue_bytes += seen.is_new(hash_text(text + at, size_bytes)) ? size_bytes : 0;
      if (word.end <= end) {
        ++words;
        new_words += seen.is_new(~hash_text(text + word.start, word.end - word.start)) ? 1 : 0;
      }
      at = word.end;
    }
  }
  // A string that comes again has all its words once more.
  return words >= kMinWordsPerString.of(tally.distinct.size()) &&
         glue_bytes >= kMinTemplateBytes * tally.distinct.size() &&
         new_glue_bytes <= kMaxNewTemplate.of(glue_bytes) &&
         new_words >=
             kMinNewWords.of(std::uint64_t{words} * tally.string_bytes / tally.distinct_bytes);
}

// Whether a place's long decimals end alike, as they do if a program has computed them on a grid or
// from short ones.
bool has_common_tails(const Sampled& sampled, const Tally& tally) {
  SeenHashes tails(sampled.workspace, tally.distinct.size());
  std::size_t common = 0;
  for (const Extent value : tally.distinct) {
    const std::size_t head = Scanner::head_bytes(sampled.start(value));
    common +=
        head != 0 && !tails.is_new(hash_text(sampled.start(value) + head, value.size_bytes - head))
            ? 1
            : 0;
  }
  return common > kMinCommonTails.of(tally.distinct.size());
}

// Whether most of some strings come again nearby, which windows are too short to show.
bool come_again(const Sampled& sampled, std::span<const Extent> strings) {
  std::size_t hits = 0;
  for (std::size_t i = 0; i < kProbedStrings; ++i) {
    const Extent string = strings[strings.size() * i / kProbedStrings];
    const std::size_t from = string.start - std::min<std::size_t>(string.start, kProbedBytes / 2);
    const Bytes near =
        sampled.text.subspan(from).first(std::min(kProbedBytes, sampled.text.size() - from));
    // With the byte after it, so that the start of a longer string does not count.
    const std::string_view text(reinterpret_cast<const char*>(near.data()), near.size());
    const Literal literal(std::string(text.substr(string.start - from, string.size_bytes + 1)),
                          false);
    const std::size_t first = literal.find(text, 0);
    hits += first != string.start - from || literal.find(text, first + 1) != text.npos ? 1 : 0;
  }
  return hits > kMaxRepeatedStrings.of(kProbedStrings);
}

// Returns whether the text is now cut in a way that shows new places.
bool set_kinds(const Sampled& sampled, Places& places) {
  std::vector<Tally> tallies(places.count());
  for (std::size_t i = 0; i < sampled.size(); ++i) {
    tallies[sampled.node(i).place].last = sampled.value(i);
  }
  SeenHashes strings(sampled.workspace, sampled.size());
  for (std::size_t i = 0; i < sampled.size(); ++i) {
    const Node& node = sampled.node(i);
    const Extent value = sampled.value(i);
    Tally& tally = tallies[node.place];
    ++tally.count;
    tally.equal_count +=
        value.size_bytes == tally.last.size_bytes &&
                same_bytes(sampled.start(value), sampled.start(tally.last), value.size_bytes)
            ? 1
            : 0;
    const bool is_long = value.size_bytes >= kMinStringBytes;
    if (is_word(node.state.kind)
            ? is_long && Scanner::head_bytes(sampled.start(value)) != 0
            : Scanner::may_hold_labels(node.state.place) ||
                  (is_long && has_digit(sampled.start(value), value.size_bytes))) {
      tally.string_bytes += value.size_bytes;
      if (strings.is_new(mixed(hash_text(sampled.start(value), value.size_bytes), node.place))) {
        tally.distinct_bytes += value.size_bytes;
        tally.distinct.push_back(value);
      }
    }
  }
  bool has_new_places = false;
  for (std::size_t place = 0; place < tallies.size(); ++place) {
    const Tally& tally = tallies[place];
    PlaceRule& rule = places[place];
    if (tally.count < kMinValuesForRule || rule.kind != PlaceRule::Kind::value) {
      continue;
    }
    if (tally.count - tally.equal_count <= kMaxExceptions.of(tally.count)) {
      rule.kind = PlaceRule::Kind::constant;
      rule.constant = tally.last;
    } else if (Scanner::may_hold_labels(rule.place) &&
               tally.distinct_bytes < kMaxDistinctLabels.of(tally.string_bytes)) {
      rule.kind = PlaceRule::Kind::label;
      has_new_places = true;
    } else if (tally.distinct_bytes >= kMinDecimalText.of(sampled.size_bytes) &&
               has_common_tails(sampled, tally)) {
      rule.kind = PlaceRule::Kind::tails;
      has_new_places = true;
    } else if (has_templates(sampled, tally) && !come_again(sampled, tally.distinct)) {
      rule.kind = PlaceRule::Kind::words;
      has_new_places = true;
    }
  }
  return has_new_places;
}

// Returns how much of the windows is glue that is new.
std::size_t split_windows(Splitter& splitter, Bytes text, std::size_t surveyed_bytes) {
  const std::size_t windows = std::max(kMinWindows, surveyed_bytes / kWindowBytes);
  const std::size_t window_bytes = surveyed_bytes / windows;
  std::size_t glue_bytes = 0;
  for (std::size_t i = 0; i < windows && glue_bytes < kMaxNewGlue.of(surveyed_bytes); ++i) {
    const std::size_t from = (text.size() - window_bytes) / (windows - 1) * i;
    const std::size_t known = splitter.nodes().size();
    glue_bytes += from + window_bytes - splitter.split(from, from + window_bytes);
    for (const Node& node : splitter.nodes().subspan(known)) {
      glue_bytes += node.glue.size_bytes;
    }
  }
  return glue_bytes;
}

// A text may have more templates than its windows can show twice, such as stack traces.
bool has_rare_templates(const Sampled& sampled) {
  std::vector<Extent> rare;
  for (const Node& node : sampled.splitter.nodes()) {
    if (node.field_count == 1 && node.glue.size_bytes >= kMinStringBytes) {
      rare.push_back(node.glue);
    }
  }
  return !rare.empty() && come_again(sampled, rare);
}

}  // namespace

bool learn_places(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                  Places& places) {
  const std::size_t wanted_bytes = std::clamp<std::uint64_t>(
      kSurveyedBytes, effort.min_surveyed.of(text.size()), effort.max_surveyed.of(text.size()));
  const std::size_t surveyed_bytes =
      std::min(std::max(wanted_bytes, kMinSurveyedBytes), text.size());
  for (int round = 1;; ++round) {
    Splitter splitter(workspace, text, syntax, places, surveyed_bytes / 2);
    const std::size_t new_bytes = split_windows(splitter, text, surveyed_bytes);
    const Sampled sampled{workspace, text, splitter, surveyed_bytes};
    if (round == 1 && new_bytes >= kUsualNewGlue.of(surveyed_bytes) &&
        (effort.is_hasty || new_bytes >= kMaxNewGlue.of(surveyed_bytes) ||
         !has_rare_templates(sampled))) {
      return false;
    }
    if (!set_kinds(sampled, places) || round == kMaxRounds) {
      if (!effort.is_hasty) {
        share_columns(sampled, places);
      }
      if (effort.joins_places) {
        join_places(sampled, places);
      }
      return true;
    }
  }
}

}  // namespace huff::native::fields
