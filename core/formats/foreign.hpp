#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace huff {

// Says what an input that starts with `head` seems to be instead of one of the formats, and what
// to do about it, as in "looks like a zstd file; unpack it with zstd".
std::optional<std::string> describe_foreign(std::span<const std::byte> head);

// The same, but only for compressed data, which its first ten bytes tell from plain.
std::optional<std::string> describe_compressed(std::span<const std::byte> head);

}  // namespace huff
