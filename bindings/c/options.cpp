#include "options.hpp"

#include <algorithm>
#include <string>

#include <huff/error.hpp>

#include "encode_options.hpp"
#include "status.hpp"

namespace huff::c {
namespace {

constexpr int kNoMode = -1;

std::optional<std::string_view> if_set(const char* text) {
  return text != nullptr ? std::optional<std::string_view>(text) : std::nullopt;
}

// A number in a struct cannot be unset. So its default counts as not named, and every format takes
// it.
std::optional<std::string> if_changed(int value, int default_value) {
  return value != default_value ? std::optional(std::to_string(value)) : std::nullopt;
}

const Dictionary* if_set(const huff_dictionary* dictionary) {
  return dictionary != nullptr ? &dictionary->shared : nullptr;
}

// The first word holds the dictionary.
void require_unused(const std::uint64_t (&reserved)[4]) {
  if (std::any_of(std::begin(reserved) + 1, std::end(reserved),
                  [](auto word) { return word != 0; })) {
    throw Error(ErrorCode::bad_parameter,
                "the options did not start from the defaults, or need a later release of huff");
  }
}

}  // namespace

EncodeOptions checked(const huff_encode_options* options) {
  if (options == nullptr) {
    return {};
  }
  require_unused(options->reserved);
  EncodeOptions result =
      bindings::named_options(if_set(options->format), if_changed(options->element, 0),
                              if_set(options->magic), if_changed(options->level, kDefaultLevel));
  if (options->mode < kNoMode || options->mode > UINT16_MAX) {
    throw Error(ErrorCode::bad_parameter, "mode must be a file's st_mode, or -1");
  }
  if (options->mode != kNoMode) {
    result.mode = options->mode;
  }
  result.threads = options->threads;
  result.dictionary = if_set(options->dictionary);
  return result;
}

DecodeOptions checked(const huff_decode_options* options) {
  if (options == nullptr) {
    return {};
  }
  require_unused(options->reserved);
  DecodeOptions result{.max_size_bytes = options->max_size,
                       .threads = options->threads,
                       .dictionary = if_set(options->dictionary)};
  if (options->format != nullptr) {
    result.format = parse_format(options->format);
  }
  return result;
}

}  // namespace huff::c

huff_encode_options huff_default_encode_options() {
  huff_encode_options options{};
  options.level = huff::kDefaultLevel;
  options.mode = huff::c::kNoMode;
  options.threads = 1;
  return options;
}

huff_decode_options huff_default_decode_options() {
  huff_decode_options options{};
  options.max_size = UINT64_MAX;
  options.threads = 1;
  return options;
}

int huff_dictionary_new(const void* in, size_t in_size, huff_dictionary** dictionary) {
  return huff::c::store_result(dictionary, "dictionary", [&] {
    return new huff_dictionary{huff::Dictionary(huff::c::input(in, in_size))};
  });
}

uint32_t huff_dictionary_id(const huff_dictionary* dictionary) {
  return dictionary != nullptr ? dictionary->shared.id() : 0;
}

void huff_dictionary_free(huff_dictionary* dictionary) { delete dictionary; }
