#include "comparison.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include <huff/error.hpp>

#include "transfer.hpp"

namespace huff::cli {
namespace {

// A Transfer of a whole file to nowhere.
struct Rereading {
  Rereading(const Arguments& arguments, const Input& input)
      : transfer(arguments, *rewound(&input), nowhere) {}

  static const Input* rewound(const Input* input) {
    input->file().rewind();
    return input;
  }

  Output nowhere;
  Transfer transfer;
};

// `next_expected` is like Transfer::next_bytes.
bool has_same_bytes(Transfer& transfer, auto next_expected) {
  std::span<const std::byte> bytes, expected;
  for (;;) {
    bytes = bytes.empty() ? transfer.next_bytes() : bytes;
    expected = expected.empty() ? next_expected() : expected;
    const std::size_t size_bytes = std::min(bytes.size(), expected.size());
    if (size_bytes == 0 || std::memcmp(bytes.data(), expected.data(), size_bytes) != 0) {
      return bytes.empty() && expected.empty();
    }
    bytes = bytes.subspan(size_bytes);
    expected = expected.subspan(size_bytes);
  }
}

}  // namespace

bool holds_content_of(const Arguments& arguments, const Input& coded, const Input& input) try {
  Rereading result(arguments, coded), original(arguments, input);
  result.transfer.unwrap(arguments.encode.format);
  const Decoder* const decoder =
      arguments.converts ? original.transfer.unwrap_if_compressed(arguments.decode.format)
                         : nullptr;
  original.transfer.end_progress();
  return has_same_bytes(result.transfer, [&] { return original.transfer.next_bytes(); }) &&
         (decoder == nullptr || decoder->is_verified() || arguments.force);
} catch (const Error&) {
  return false;
}

bool holds_dictionary(const Arguments& arguments, const Input& file) {
  const auto holds = [&](bool is_compressed) {
    Rereading reading(arguments, file);
    auto bytes = arguments.dictionary->dictionary().bytes();
    try {
      return (!is_compressed || reading.transfer.unwrap_if_compressed(std::nullopt)) &&
             has_same_bytes(reading.transfer, [&] { return std::exchange(bytes, {}); });
    } catch (const Error&) {
      return false;
    }
  };
  return arguments.dictionary && file.is_regular() && (holds(false) || holds(true));
}

}  // namespace huff::cli
