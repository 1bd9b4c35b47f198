#include "formats/gzip/header_reader.hpp"

#include <new>
#include <string>

#include "formats/errors.hpp"

namespace huff::gzip {
namespace {

constexpr int kGzipWrapperOnly = 16 + MAX_WBITS;
constexpr int kAtBlockStart = 128;  // A flag in z_stream::data_type.

}  // namespace

HeaderReader::HeaderReader() {
  if (inflateInit2(&stream_, kGzipWrapperOnly) != Z_OK) {
    throw std::bad_alloc();
  }
}

HeaderReader::~HeaderReader() { inflateEnd(&stream_); }

bool HeaderReader::read(std::span<const std::byte>& in, std::uint64_t offset_bytes) {
  Bytef no_output = 0;
  stream_.next_in = const_cast<Bytef*>(reinterpret_cast<const Bytef*>(in.data()));
  stream_.avail_in = in.size();
  stream_.next_out = &no_output;
  stream_.avail_out = 0;
  const int status = inflate(&stream_, Z_BLOCK);  // Z_BLOCK stops right after the header.
  stream_.next_out = nullptr;
  if (status == Z_DATA_ERROR) {
    const std::uint64_t header_offset =
        offset_bytes + (in.size() - stream_.avail_in) - stream_.total_in;
    throw corrupt_input(Format::gzip, header_offset,
                        std::string("no valid member header starts here (") + stream_.msg + ")");
  }
  in = in.last(stream_.avail_in);
  if ((stream_.data_type & kAtBlockStart) == 0) {
    return false;
  }
  inflateReset(&stream_);
  return true;
}

}  // namespace huff::gzip
