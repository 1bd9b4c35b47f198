#include <algorithm>

#include "checksum_repair.hpp"
#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"
#include "support/messages.hpp"

namespace huff::fuzz {
namespace {

constexpr std::size_t kMaxContentBytes = 150000;
// An input is a level, the size of a dictionary, that dictionary, and the rest.
constexpr std::size_t kHeadBytes = 3;

// The content, or nothing for a stream that is refused.
std::optional<Bytes> outcome_with(Input stream, const Dictionary& dictionary) {
  std::optional<Bytes> content;
  const auto error = test::error_of(
      [&] { content = test::decoded(stream, kMaxContentBytes, {.dictionary = &dictionary}); });
  require(error != ErrorCode::internal, "a refusal has a cause");
  return content;
}

void check_as_stream(Input in, const Dictionary& dictionary) {
  Bytes stream(in.begin(), in.end());
  // A changed dictionary has another ID.
  constexpr std::ptrdiff_t kIdAt = 6;
  if (const Bytes empty = test::encoded({}, {.dictionary = &dictionary}); stream.size() >= 10) {
    std::copy_n(empty.begin() + kIdAt, sizeof dictionary.id(), stream.begin() + kIdAt);
  }
  repair_native(stream, {.dictionary = &dictionary});
  const std::optional<Bytes> content = outcome_with(stream, dictionary);
  test::for_each_cpu([&](Cpu /*cpu*/) {
    require(outcome_with(stream, dictionary) == content, "all paths agree");
  });
}

void check_as_content(Input in, int level, const Dictionary& dictionary) {
  const Bytes content(in.begin(), in.end());
  const EncodeOptions options{.level = level, .dictionary = &dictionary};
  const Bytes stream = test::encoded(content, options);
  test::for_each_cpu([&](Cpu /*cpu*/) {
    require(test::encoded(content, options) == stream, "all paths write the same bytes");
    require(test::decoded(stream, content.size(), {.dictionary = &dictionary}) == content,
            "all paths read them back");
  });
  // A trained dictionary keeps its ID.
  if (Bytes other(dictionary.bytes().begin(), dictionary.bytes().end()); !other.empty()) {
    other[stream.size() * 7919 % other.size()] ^= std::byte{1};
    require(outcome_with(stream, Dictionary(other)).value_or(content) == content,
            "another dictionary gives no wrong data");
  }
}

}  // namespace

void dictionary_target(Input in) {
  if (in.size() < kHeadBytes) {
    return;
  }
  const auto recipe = [&](std::size_t i) { return std::to_integer<unsigned>(in[i]); };
  const Input rest = in.subspan(kHeadBytes);
  const test::GuardedBuffer bytes(
      rest.first(std::min<std::size_t>(recipe(1) + 256 * recipe(2), rest.size())));
  const Dictionary dictionary = Dictionary::borrow(bytes.bytes());
  check_as_stream(rest.subspan(bytes.bytes().size()), dictionary);
  check_as_content(rest.subspan(bytes.bytes().size()), static_cast<int>(1 + recipe(0) % kMaxLevel),
                   dictionary);
}

std::vector<Bytes> dictionary_seeds() {
  // The first has level 9, and a dictionary that is shorter than a word.
  std::vector<Bytes> seeds = {test::joined({test::from_hex("08 0300"), test::events(1, 1)})};
  for (const Bytes& base : {test::trained_dictionary(), test::skewed_bytes(1500, 3)}) {
    const Dictionary dictionary(base);
    for (const Bytes& content :
         {test::events(2, 1), test::edited(base, 3, 1), test::nudged(base, 4, 1),
          test::joined({test::edited(base, 60, 1), test::skewed_bytes(1500, 4)})}) {
      const Bytes recipe = {static_cast<std::byte>(seeds.size()),
                            static_cast<std::byte>(base.size()),
                            static_cast<std::byte>(base.size() / 256)};
      seeds.push_back(test::joined({recipe, base, content}));
      seeds.push_back(
          test::joined({recipe, base, test::encoded(content, {.dictionary = &dictionary})}));
    }
  }
  return seeds;
}

}  // namespace huff::fuzz
