#include "support/inputs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <random>
#include <span>
#include <string>

namespace huff::test {

Bytes bytes_of(std::string_view text) {
  const auto bytes = std::as_bytes(std::span(text));
  return {bytes.begin(), bytes.end()};
}

Bytes from_hex(std::string_view hex) {
  std::string digits(hex);
  std::erase(digits, ' ');
  Bytes bytes;
  for (std::size_t i = 0; i < digits.size(); i += 2) {
    bytes.push_back(static_cast<std::byte>(std::stoi(digits.substr(i, 2), nullptr, 16)));
  }
  return bytes;
}

Bytes joined(std::initializer_list<Bytes> parts) {
  Bytes all;
  for (const Bytes& part : parts) {
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

Bytes slice(const Bytes& bytes, std::uint64_t offset_bytes, std::size_t length_bytes) {
  const auto rest = std::span(bytes).subspan(std::min<std::uint64_t>(offset_bytes, bytes.size()));
  const auto part = rest.first(std::min(length_bytes, rest.size()));
  return {part.begin(), part.end()};
}

Bytes read_file(const std::filesystem::path& path) {
  Bytes bytes(std::filesystem::file_size(path));
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

std::optional<std::filesystem::path> test_data() {
  const char* folder = std::getenv("HUFF_TEST_DATA");
  if (folder == nullptr || *folder == '\0') {
    return std::nullopt;
  }
  return folder;
}

Bytes random_bytes(std::size_t size_bytes, std::uint32_t seed) {
  std::mt19937 random(seed);
  Bytes bytes(size_bytes);
  std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<std::byte>(random()); });
  return bytes;
}

Bytes skewed_bytes(std::size_t size_bytes, std::uint32_t seed) {
  std::mt19937 random(seed);
  std::array<std::uint8_t, 256> alphabet{};
  std::iota(alphabet.begin(), alphabet.end(), 0);
  std::shuffle(alphabet.begin(), alphabet.end(), random);
  const std::size_t symbols = 2 + random() % 255;
  const double mean_rank = std::exp2(std::uniform_real_distribution(-1.5, 5.5)(random));
  std::exponential_distribution rank(1 / mean_rank);
  Bytes bytes(size_bytes);
  for (std::byte& byte : bytes) {
    byte = static_cast<std::byte>(alphabet[static_cast<std::size_t>(rank(random)) % symbols]);
  }
  return bytes;
}

Bytes deepest_tree_bytes(std::size_t symbols) {
  std::vector<std::size_t> counts = {1, 1, 1, 3};
  while (counts.size() < symbols) {
    counts.push_back(counts.back() + counts[counts.size() - 2]);
  }
  Bytes bytes;
  for (std::size_t symbol = 0; symbol < symbols; ++symbol) {
    bytes.insert(bytes.end(), counts[symbol], static_cast<std::byte>(symbol));
  }
  std::shuffle(bytes.begin(), bytes.end(), std::mt19937(symbols));
  return bytes;
}

}  // namespace huff::test
