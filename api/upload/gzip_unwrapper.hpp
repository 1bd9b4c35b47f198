#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <huff/stream.hpp>

#include "consumer.hpp"

namespace huff::api {

// Whether a Content-Encoding asks for gzip. Throws `unsupported_encoding` unless it asks for that
// or for nothing.
bool is_gzip_encoded(std::string_view content_encoding);

// Inflates a body with `Content-Encoding: gzip` as it streams. It inflates no more until `content`
// has taken what there is, so its memory does not depend on how far the body expands. Throws
// `bad_request` for damage.
class GzipUnwrapper final : public Consumer, private Sink {
 public:
  explicit GzipUnwrapper(Consumer& content);

  [[nodiscard]] std::size_t write(std::span<const std::byte> in) override;
  // Declares the end of the body. Call it until it returns true.
  [[nodiscard]] bool finish();

 private:
  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override { end_ += size_bytes; }
  // Returns false if there was nothing to pass on.
  bool pass_on();

  Consumer& content_;
  std::unique_ptr<Decoder> decoder_;  // Null once it has finished.
  std::vector<std::byte> inflated_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace huff::api
