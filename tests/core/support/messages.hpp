#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <huff/dictionary.hpp>

#include "support/inputs.hpp"

// Seeded data for dictionaries.
namespace huff::test {

// Lines of JSON, of which `trained_dictionary()` has seen others.
Bytes events(std::size_t count, std::uint32_t seed);
// A file of zstd's trainer.
Bytes trained_dictionary();

// `base` with so many short stretches replaced, inserted, left out or repeated from elsewhere.
Bytes edited(const Bytes& base, std::size_t edits, std::uint32_t seed);
// `base` with a small amount added to each number of `width_bytes` after its first `lead_bytes`.
Bytes nudged(const Bytes& base, std::size_t width_bytes, std::size_t lead_bytes);

class DictionaryList final : public DictionaryLookup {
 public:
  explicit DictionaryList(std::vector<Dictionary> all) : all_(std::move(all)) {}

  const Dictionary* find(std::uint32_t id) override;

 private:
  std::vector<Dictionary> all_;
};

}  // namespace huff::test
