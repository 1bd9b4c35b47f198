#include "formats/native/unit_decoder.hpp"

#include <algorithm>
#include <string>

namespace huff::native {

std::size_t UnitDecoder::take_header(Bytes in) {
  const std::size_t earlier_bytes = header_bytes_;
  Bytes start = in;
  if (earlier_bytes != 0 || in.size() < header_.size()) {
    header_bytes_ = std::min(header_.size(), earlier_bytes + in.size());
    std::copy_n(in.data(), header_bytes_ - earlier_bytes, header_.data() + earlier_bytes);
    start = {header_.data(), header_bytes_};
  }
  if (reader_.needed_bytes(start) > start.size()) {
    return in.size();
  }
  missing_bytes_ = reader_.read(start).body.payload_bytes;
  header_bytes_ = 0;
  return unit().header_bytes - earlier_bytes;
}

void UnitDecoder::check_end() const {
  if (missing_bytes_ != 0) {
    reader_.refuse_cut_payload(unit().body.payload_bytes - missing_bytes_);
  }
  reader_.finish({header_.data(), header_bytes_});
}

void UnitDecoder::count_output(const Unit& verified) {
  if (verified.body.content_bytes > max_size_bytes_ - output_bytes_) {
    throw Error(ErrorCode::too_large, "the decoded data is larger than the limit of " +
                                          std::to_string(max_size_bytes_) + " bytes");
  }
  output_bytes_ += verified.body.content_bytes;
}

}  // namespace huff::native
