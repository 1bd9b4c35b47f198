#include "standard/zstd_dictionary.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>

#include <huff/error.hpp>
#include <standard/formats.hpp>

#include "search/history.hpp"
#include "standard/coders.hpp"

namespace huff::standard {
namespace {

// libzstd's own choice of tables suits a dictionary up to this size.
constexpr std::size_t kSmallBytes = std::size_t{256} << 10;
// The window that browsers accept. A larger base needs a larger one, and a search for long matches,
// which libzstd cannot prepare.
constexpr unsigned kBrowserWindowBits = 23;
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

template <typename Tables>
Tables* accepted(Tables* tables) {
  if (tables == nullptr) {
    throw Error(ErrorCode::bad_parameter,
                "the dictionary starts like a trained one, but libzstd finds it damaged");
  }
  return tables;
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

void use_dictionary(ZSTD_CCtx* context, const Dictionary& dictionary, int level) {
  check_size(dictionary);
  const std::span<const std::byte> bytes = dictionary.bytes();
  const bool is_prepared = dictionary.is_trained() || bytes.size() <= kMaxPreparedZstdBytes;
  if (bytes.size() > kSmallBytes) {
    // A frame may refer to its dictionary only until it has filled its window. The next version of
    // a file may be somewhat longer.
    const unsigned bits = std::bit_width(bytes.size() + bytes.size() / 4);
    ZSTD_CCtx_setParameter(
        context, ZSTD_c_windowLog,
        static_cast<int>(is_prepared ? kBrowserWindowBits
                                     : std::min<unsigned>(bits, ZSTD_WINDOWLOG_MAX)));
  }
  if (!is_prepared) {
    ZSTD_CCtx_setParameter(context, ZSTD_c_enableLongDistanceMatching, 1);
    ZSTD_CCtx_refPrefix(context, bytes.data(), bytes.size());
    return;
  }
  auto& [mutex, tables] = dictionary.history().companion<Prepared>().encoding.at(level);
  const std::lock_guard lock(mutex);
  if (!tables) {
    tables.reset(accepted(prepare(bytes, level)));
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
    prepared.decoding.reset(accepted(ZSTD_createDDict_byReference(bytes.data(), bytes.size())));
  }
  ZSTD_DCtx_refDDict(context, prepared.decoding.get());
}

}  // namespace huff::standard
