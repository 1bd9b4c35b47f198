#include "formats/table.hpp"

#include <algorithm>
#include <cstring>
#include <string>

#include <huff/error.hpp>

#include "formats/classic/counts.hpp"
#include "formats/classic/encoder.hpp"
#include "formats/classic/postorder.hpp"
#include "formats/classic/preorder.hpp"
#include "formats/gzip/gzip.hpp"
#include "formats/native/native.hpp"

namespace huff {
namespace {

using MagicBytes = std::span<const std::uint8_t>;

constexpr MagicBytes kNativeMagics[] = {native::kMagic};

#ifndef HUFF_NATIVE_ONLY
constexpr MagicBytes kGzipMagics[] = {gzip::kMagic};
constexpr MagicBytes kPostorderMagics[] = {postorder::kMagics[0], postorder::kMagics[1],
                                           postorder::kMagics[2]};

template <const classic::Scheme& kScheme>
std::unique_ptr<Encoder> make_classic_encoder(const EncodeOptions& options) {
  return classic::make_encoder(kScheme, options);
}

template <const classic::Scheme& kScheme>
void encode_classic(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  classic::encode_whole(kScheme, in, out, options);
}
#endif

constexpr FormatRow kTable[] = {
    {
        .format = Format::native,
        .name = "native",
        .magics = kNativeMagics,
        .takes_level = true,
        .takes_element = true,
        .takes_dictionary = true,
        .max_encoded_size = &native::max_encoded_size,
        .make_encoder = &native::make_encoder,
        .encode_whole = &native::encode_whole,
        .make_decoder = &native::make_decoder,
    },
#ifndef HUFF_NATIVE_ONLY
    {
        .format = Format::gzip,
        .name = "gzip",
        .magics = kGzipMagics,
        .suffix = ".gz",
        .takes_level = true,
        .max_encoded_size = &gzip::max_encoded_size,
        .make_encoder = &gzip::make_encoder,
        .encode_whole = &gzip::encode_whole,
        .make_decoder = &gzip::make_decoder,
    },
    {
        .format = Format::postorder,
        .name = "postorder",
        .magics = kPostorderMagics,
        .takes_magic = true,
        .scheme = &postorder::kScheme,
        .max_encoded_size = &postorder::max_encoded_size,
        .make_encoder = &make_classic_encoder<postorder::kScheme>,
        .encode_whole = &encode_classic<postorder::kScheme>,
        .make_decoder = &postorder::make_decoder,
    },
    {
        .format = Format::preorder,
        .name = "preorder",
        .scheme = &preorder::kScheme,
        .max_encoded_size = &preorder::max_encoded_size,
        .make_encoder = &make_classic_encoder<preorder::kScheme>,
        .encode_whole = &encode_classic<preorder::kScheme>,
        .make_decoder = &preorder::make_decoder,
    },
    {
        .format = Format::counts,
        .name = "counts",
        .scheme = &counts::kScheme,
        .max_encoded_size = &counts::max_encoded_size,
        .make_encoder = &make_classic_encoder<counts::kScheme>,
        .encode_whole = &encode_classic<counts::kScheme>,
        .make_decoder = &counts::make_decoder,
    },
#endif
};

static_assert(std::equal(std::begin(kTable), std::end(kTable), kFormats.begin(),
                         [](const FormatRow& row, Format format) { return row.format == format; }));

constinit std::span<const FormatRow> table = kTable;

}  // namespace

std::span<const FormatRow> format_table() { return table; }

void extend_format_table(std::span<const FormatRow> rows) { table = rows; }

const FormatRow* row_with_magic(std::span<const std::byte> head) {
  for (const FormatRow& row : table) {
    for (const MagicBytes magic : row.magics) {
      if (head.size() >= magic.size() &&
          std::memcmp(head.data(), magic.data(), magic.size()) == 0) {
        return &row;
      }
    }
  }
  return nullptr;
}

const FormatRow& row_of(Format format) {
  for (const FormatRow& row : table) {
    if (row.format == format) {
      return row;
    }
  }
  throw Error(ErrorCode::bad_parameter, "the library has no format with the number " +
                                            std::to_string(static_cast<int>(format)));
}

std::string_view name(Format format) { return row_of(format).name; }

bool takes_level(Format format) { return row_of(format).takes_level; }

}  // namespace huff
