#include "standard/zstd_dictionary.hpp"

#include <zdict.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>

#include <huff/error.hpp>
#include <standard/formats.hpp>

#include "search/history.hpp"
#include "standard/coders.hpp"
#include "standard/libzstd.hpp"

namespace huff::standard {
namespace {

// libzstd's own choice of tables suits a dictionary up to this size.
constexpr std::size_t kSmallBytes = std::size_t{256} << 10;
// The largest windows that browsers accept, and the zstd tool without --long.
constexpr int kBrowserWindowBits = 23;
constexpr int kToolWindowBits = ZSTD_WINDOWLOG_LIMIT_DEFAULT;
// An input that is over this many times its base gains too little from it to pay for a larger
// window.
constexpr std::uint64_t kMaxGrowth = 16;
constexpr unsigned kMaxTableBits = 22;

struct Prepared {
  struct ForLevel {
    std::mutex mutex;
    Owned<ZSTD_CDict, &ZSTD_freeCDict> tables;
  };

  std::array<ForLevel, kMaxZstdLevel + 1> encoding;
  std::mutex decoding_mutex;
  Owned<ZSTD_DDict, &ZSTD_freeDDict> decoding;
};

// libzstd gives null both for a damaged dictionary and for a lack of memory.
template <typename Tables>
Tables* accepted(Tables* tables, const Dictionary& dictionary) {
  const std::span<const std::byte> bytes = dictionary.bytes();
  if (tables == nullptr && dictionary.is_trained() &&
      has_failed(ZDICT_getDictHeaderSize(bytes.data(), bytes.size()))) {
    throw Error(ErrorCode::bad_parameter,
                "the dictionary starts like a trained one, but libzstd finds it damaged");
  }
  return created(tables);
}

// A frame may refer to its base only until it has filled its window, so the window has to span the
// input. It also spans the base, since libzstd sizes its table of long matches by the window.
int window_bits(std::uint64_t base_bytes, std::optional<std::uint64_t> input_bytes) {
  const auto bits_for = [](std::uint64_t size_bytes) {
    return static_cast<int>(std::bit_width(size_bytes - 1));
  };
  // The next version of a file is often somewhat longer.
  const std::uint64_t span_bytes = std::clamp(input_bytes.value_or(base_bytes + base_bytes / 4),
                                              base_bytes, kMaxGrowth * base_bytes);
  // Only a base that is itself beyond the tool's limit makes its reader need --long. Our decoder
  // then takes four times the base.
  const int base_bits = bits_for(base_bytes);
  const int most_bits =
      base_bits <= kToolWindowBits ? kToolWindowBits : std::min(base_bits + 1, ZSTD_WINDOWLOG_MAX);
  return std::clamp(bits_for(span_bytes), kBrowserWindowBits, most_bits);
}

ZSTD_CDict* prepare(std::span<const std::byte> bytes, int level) {
  if (bytes.size() <= kSmallBytes) {
    return ZSTD_createCDict_byReference(bytes.data(), bytes.size(), level);
  }
  // Tables with a slot for about every second byte, so that none of the base is forgotten.
  ZSTD_compressionParameters parameters = ZSTD_getCParams(level, bytes.size(), bytes.size());
  const unsigned bits = std::min<unsigned>(std::bit_width(bytes.size()) - 1, kMaxTableBits);
  parameters.hashLog = std::max(parameters.hashLog, bits);
  return ZSTD_createCDict_advanced(bytes.data(), bytes.size(), ZSTD_dlm_byRef, ZSTD_dct_auto,
                                   parameters, ZSTD_defaultCMem);
}

void check_size(const Dictionary& dictionary) {
  if (dictionary.bytes().size() > std::size_t{1} << ZSTD_WINDOWLOG_MAX) {
    throw Error(ErrorCode::too_large,
                "zstd takes a dictionary of at most 2 GiB; the native format takes 4 GiB");
  }
}

}  // namespace

void use_dictionary(ZSTD_CCtx* context, const Dictionary& dictionary, int level,
                    std::optional<std::uint64_t> input_bytes) {
  check_size(dictionary);
  const std::span<const std::byte> bytes = dictionary.bytes();
  if (bytes.size() > kSmallBytes) {
    ZSTD_CCtx_setParameter(
        context, ZSTD_c_windowLog,
        dictionary.is_trained() ? kBrowserWindowBits : window_bits(bytes.size(), input_bytes));
  }
  // A large base needs the search for long matches, which libzstd cannot prepare.
  if (!dictionary.is_trained() && bytes.size() > kMaxPreparedZstdBytes) {
    ZSTD_CCtx_setParameter(context, ZSTD_c_enableLongDistanceMatching, 1);
    ZSTD_CCtx_refPrefix(context, bytes.data(), bytes.size());
    return;
  }
  auto& [mutex, tables] = dictionary.history().companion<Prepared>().encoding.at(level);
  const std::lock_guard lock(mutex);
  if (!tables) {
    tables.reset(accepted(prepare(bytes, level), dictionary));
  }
  ZSTD_CCtx_refCDict(context, tables.get());
}

void use_dictionary(ZSTD_DCtx* context, const Dictionary* dictionary) {
  if (dictionary == nullptr) {
    ZSTD_DCtx_refDDict(context, nullptr);
    return;
  }
  check_size(*dictionary);
  auto& prepared = dictionary->history().companion<Prepared>();
  const std::lock_guard lock(prepared.decoding_mutex);
  if (!prepared.decoding) {
    const std::span<const std::byte> bytes = dictionary->bytes();
    prepared.decoding.reset(
        accepted(ZSTD_createDDict_byReference(bytes.data(), bytes.size()), *dictionary));
  }
  ZSTD_DCtx_refDDict(context, prepared.decoding.get());
}

}  // namespace huff::standard
