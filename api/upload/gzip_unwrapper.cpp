#include "upload/gzip_unwrapper.hpp"

#include <algorithm>
#include <string>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

// The decoder reserves a few times its input, and each request keeps that room.
constexpr std::size_t kStepBytes = std::size_t{8} << 10;

// Runs one call of the decoder. Its complaints are about the request's wrapping, which a client of
// /decode must be able to tell from those about the payload.
template <typename Step>
auto blaming_the_wrapper(Step step) {
  try {
    return step();
  } catch (const Error& error) {
    throw Problem(kBadRequest, std::string("the body is not the gzip data that its "
                                           "Content-Encoding announces: ") +
                                   error.what());
  }
}

}  // namespace

bool is_gzip_encoded(std::string_view content_encoding) {
  bool is_gzip = false;
  for (std::string_view rest = content_encoding; !rest.empty();) {
    const std::string_view coding = trimmed(take_until(rest, ','));
    if (coding.empty() || equals_ignoring_case(coding, "identity")) {
      continue;
    }
    if (is_gzip ||
        !(equals_ignoring_case(coding, "gzip") || equals_ignoring_case(coding, "x-gzip"))) {
      throw Problem(kUnsupportedEncoding,
                    "the Content-Encoding " + excerpt(content_encoding) +
                        " is not supported; send the bytes as they are, or in one layer of gzip");
    }
    is_gzip = true;
  }
  return is_gzip;
}

GzipUnwrapper::GzipUnwrapper(Consumer& content)
    : content_(content), decoder_(make_decoder({.format = Format::gzip})) {}

std::size_t GzipUnwrapper::write(std::span<const std::byte> in) {
  if (pass_on()) {
    return 0;
  }
  return blaming_the_wrapper(
      [&] { return decoder_->write(in.first(std::min(in.size(), kStepBytes)), *this); });
}

bool GzipUnwrapper::finish() {
  if (pass_on()) {
    return false;
  }
  if (decoder_ && blaming_the_wrapper([&] { return decoder_->finish(*this); })) {
    decoder_.reset();
  }
  return !decoder_ && begin_ == end_;
}

std::byte* GzipUnwrapper::reserve(std::size_t size_bytes) {
  inflated_.resize(std::max(inflated_.size(), end_ + size_bytes));
  return inflated_.data() + end_;
}

bool GzipUnwrapper::pass_on() {
  if (begin_ == end_) {
    begin_ = end_ = 0;
    return false;
  }
  begin_ += content_.write(std::span(inflated_).first(end_).subspan(begin_));
  return true;
}

}  // namespace huff::api
