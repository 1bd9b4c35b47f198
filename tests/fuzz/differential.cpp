#include <array>
#include <string>

#include "checksum_repair.hpp"
#include "support/arrays.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"
#include "targets.hpp"

namespace huff::fuzz {
namespace {

constexpr std::size_t kRecipeBytes = 3;
constexpr std::array kElements = {Element::automatic, Element::one, Element::two, Element::four,
                                  Element::eight};
constexpr unsigned kChoices = kElements.size() + kFormats.size();

// Short inputs must reach the code for sampled, cut and several blocks too. So a recipe may ask for
// the data to be repeated, with a value added each time.
Bytes stretched(Input data, unsigned size_choice, unsigned drift) {
  Bytes content(data.begin(), data.end());
  if (!data.empty() && size_choice >= 224) {
    content.resize(data.size() + (size_choice - 223) * 2311);
    for (std::size_t i = data.size(); i < content.size(); ++i) {
      content[i] = static_cast<std::byte>(std::to_integer<unsigned>(data[i % data.size()]) +
                                          i / data.size() * drift / 64);
    }
  }
  return content;
}

}  // namespace

void differential_target(Input in) {
  if (in.size() < kRecipeBytes) {
    return;
  }
  const auto recipe = [&](std::size_t i) { return std::to_integer<unsigned>(in[i]); };
  // Half of the choices are the native format, which has the most code that differs by CPU.
  const unsigned choice = recipe(0) % kChoices;
  EncodeOptions options = choice < kElements.size()
                              ? EncodeOptions{.element = kElements[choice]}
                              : EncodeOptions{.format = kFormats[choice - kElements.size()]};
  options.level = static_cast<int>(recipe(0) / kChoices % (kMaxLevel + 1));
  if (options.level != 0 && options.element == Element::eight) {
    options.element = Element(1 + recipe(2) % kMaxElementBytes);
  }
  const Bytes content = stretched(in.subspan(kRecipeBytes), recipe(1), recipe(2));

  const Bytes expected = test::streamed(*make_encoder(options), content, 1000 + recipe(2));
  test::for_each_cpu([&](Cpu /*cpu*/) {
    require(test::encoded(content, options) == expected, "all paths write the same bytes");
    require(test::decoded(expected, content.size(), {.format = options.format}) == content,
            "all paths read them back");
  });
  if (options.format == Format::gzip) {
    Bytes repaired = expected;
    require(repair_gzip(repaired, content.size()) == content && repaired == expected,
            "zlib reads the same");
  }
}

std::vector<Bytes> differential_seeds() {
  std::vector<Bytes> seeds = {test::bytes_of("one two oatmeal"), Bytes(300),
                              test::random_bytes(100, 1), test::deepest_tree_bytes(14)};
  for (const unsigned level : {0, 1, 6, 9}) {
    for (std::uint32_t seed = 0; seed < kChoices; ++seed) {
      seeds.push_back(test::skewed_bytes(seed == 0 ? 4500 : 100 * seed, seed));
      seeds.back()[0] = static_cast<std::byte>(level * kChoices + seed);
      seeds.back()[1] = static_cast<std::byte>((seed + level) % 2 == 0 ? 0 : 255);
    }
  }
  // These two recipes are the native format at level 1.
  std::string lines = "\n\xF0\x03";
  for (int i = 0; i < 150; ++i) {
    lines += "{\"id\":" + std::to_string(i * i) + ",\"ok\":true}\n";
  }
  seeds.push_back(test::bytes_of(lines));
  seeds.push_back(test::bytes_of(lines.substr(0, 120)));
  // These are the native format at level 3, and at 9 stretched.
  for (const auto write :
       {test::table_text, test::json_lines, test::indented_json, test::log_lines}) {
    seeds.push_back(test::bytes_of("\x1E\x01\x01" + write(5000, {.odd_share = 60})));
    seeds.push_back(test::bytes_of("\x5A\xE4\x01" + write(2000, {.seed = 2})));
  }
  for (const test::KnownArray& array : test::known_arrays(4200)) {
    seeds.push_back(test::joined({test::bytes_of("\n\x01\x01"), array.bytes}));
    // Reversed, it is big-endian, which level 3 swaps.
    seeds.push_back(test::joined(
        {test::bytes_of("\x1E\x01\x01"), Bytes(array.bytes.rbegin(), array.bytes.rend())}));
  }
  Bytes& ramp = seeds.emplace_back(600);
  for (std::size_t i = 0; i < ramp.size(); ++i) {
    ramp[i] = static_cast<std::byte>((i / 2 * 37 + i / 50) >> i % 2 * 8);
  }
  return seeds;
}

}  // namespace huff::fuzz
