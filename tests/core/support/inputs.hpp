#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

// Seeded inputs for tests.
namespace huff::test {

using Bytes = std::vector<std::byte>;

constexpr std::size_t kMiB = 1 << 20;

Bytes bytes_of(std::string_view text);
// Parses pairs of hexadecimal digits, ignoring spaces.
Bytes from_hex(std::string_view hex);
Bytes joined(std::initializer_list<Bytes> parts);
// What there is of `length_bytes` bytes from `offset_bytes` on.
Bytes slice(const Bytes& bytes, std::uint64_t offset_bytes, std::size_t length_bytes);
Bytes read_file(const std::filesystem::path& path);
// $HUFF_TEST_DATA; tests that need it skip without it.
std::optional<std::filesystem::path> test_data();

Bytes random_bytes(std::size_t size_bytes, std::uint32_t seed);
// The seed also picks the alphabet and how steeply its probabilities fall.
Bytes skewed_bytes(std::size_t size_bytes, std::uint32_t seed);
// Shuffled counts 1, 1, 1, 3, 4, 7, 11, ...: the deepest tree for the fewest bytes.
Bytes deepest_tree_bytes(std::size_t symbols);

}  // namespace huff::test
