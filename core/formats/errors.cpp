#include "formats/errors.hpp"

#include <huff/dictionary.hpp>

namespace huff {
namespace {

std::string subject(Format format) { return "the " + std::string(name(format)) + " input "; }

std::string limit(const DecodeOptions& options) {
  return "the limit of " + std::to_string(options.max_size_bytes) + " bytes";
}

}  // namespace

Error corrupt_input(Format format, std::uint64_t offset_bytes, std::string_view cause) {
  return {ErrorCode::corrupt, subject(format) + "is corrupt at offset " +
                                  std::to_string(offset_bytes) + ": " + std::string(cause)};
}

Error truncated_input(Format format, std::uint64_t size_bytes, std::string_view place) {
  return {ErrorCode::truncated, subject(format) + "is truncated: it ends at offset " +
                                    std::to_string(size_bytes) + ", " + std::string(place)};
}

void check_declared_size(Format format, std::uint64_t size_bytes, const DecodeOptions& options) {
  if (size_bytes > options.max_size_bytes) {
    throw Error(ErrorCode::too_large,
                subject(format) + "declares " + std::to_string(size_bytes) +
                    " bytes, which is over " + limit(options),
                Limit::max_size_bytes);
  }
}

void check_decoded_size(Format format, std::uint64_t size_bytes, const DecodeOptions& options) {
  if (size_bytes > options.max_size_bytes) {
    throw Error(ErrorCode::too_large, subject(format) + "decodes to more than " + limit(options),
                Limit::max_size_bytes);
  }
}

const Dictionary& required_dictionary(std::uint32_t id, const DecodeOptions& options) {
  const Dictionary* const given = options.dictionary;
  if (given != nullptr && given->id() == id) {
    return *given;
  }
  if (options.dictionaries != nullptr) {
    if (const Dictionary* const found = options.dictionaries->find(id)) {
      return *found;
    }
  }
  throw Error(ErrorCode::unknown_dictionary,
              "the data needs the dictionary with ID " + std::to_string(id) +
                  (given != nullptr ? ", but the one given has ID " + std::to_string(given->id())
                                    : ", which is missing"));
}

std::string hex_byte(std::uint8_t byte) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  return {'0', 'x', kDigits[byte >> 4], kDigits[byte & 15]};
}

}  // namespace huff
