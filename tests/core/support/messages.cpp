#include "support/messages.hpp"

#include <algorithm>
#include <cstring>
#include <random>
#include <string>

namespace huff::test {

Bytes events(std::size_t count, std::uint32_t seed) {
  constexpr const char* kActions[] = {"login", "logout", "purchase", "search", "refund"};
  std::mt19937 random(seed);
  std::string text;
  const auto add = [&](const char* glue, unsigned limit) {
    text += glue + std::to_string(random() % limit);
  };
  for (std::size_t i = 0; i < count; ++i) {
    add(R"({"service":"checkout","region":"eu-west","time":17)", 100000000);
    text += R"(,"action":")" + std::string(kActions[random() % 5]);
    add(R"(","user":{"id":)", 100000);
    add(R"(,"plan":"standard","verified":true},"duration_ms":)", 900);
    add(R"(,"client":{"address":"10.0.0.)", 256);
    text += "\",\"agent\":\"shop/4.2\"}}\n";
  }
  return bytes_of(text);
}

Bytes trained_dictionary() { return read_file(HUFF_GOLDEN_DIR "/dictionary/trained.dict"); }

Bytes edited(const Bytes& base, std::size_t edits, std::uint32_t seed) {
  std::mt19937 random(seed);
  Bytes out;
  const auto add = [&](const Bytes& bytes) { out.insert(out.end(), bytes.begin(), bytes.end()); };
  std::size_t from = 0;
  for (std::size_t i = 0; i < edits; ++i) {
    const std::size_t kept_bytes = random() % (2 * base.size() / (edits + 1) + 1);
    add(slice(base, from, kept_bytes));
    const std::size_t size_bytes = 1 + random() % 20;
    const unsigned edit = random() % 5;
    if (edit < 2) {
      add(random_bytes(size_bytes, random()));
    } else if (edit < 4) {
      const Bytes& source = edit == 2 ? base : out;
      add(slice(source, random() % (source.size() + 1), 3 * size_bytes));
    }
    from += kept_bytes + (edit % 4 == 0 ? size_bytes : 0);
  }
  add(slice(base, from, SIZE_MAX));
  return out;
}

Bytes nudged(const Bytes& base, std::size_t width_bytes, std::size_t lead_bytes) {
  std::mt19937 random(1);
  Bytes out = base;
  for (std::size_t at = lead_bytes; at + width_bytes <= out.size(); at += width_bytes) {
    std::uint64_t number = 0;
    std::memcpy(&number, &out[at], width_bytes);
    number += std::uint64_t{random() % 4} - 2;
    std::memcpy(&out[at], &number, width_bytes);
  }
  return out;
}

const Dictionary* DictionaryList::find(std::uint32_t id) {
  const auto found = std::ranges::find(all_, id, &Dictionary::id);
  return found != all_.end() ? &*found : nullptr;
}

}  // namespace huff::test
