// The calls on streams.
#include <algorithm>

#include "options.hpp"
#include "status.hpp"
#include "stepper.hpp"

using namespace huff::c;
using huff::bindings::Stepper;

namespace {

// Holds the output of one step, and keeps its memory for the next.
class StepSink final : public huff::Sink {
 public:
  std::byte* reserve(std::size_t size_bytes) override {
    if (size_bytes > capacity_bytes_ - size_bytes_) {
      const std::size_t capacity_bytes = std::max(2 * capacity_bytes_, size_bytes_ + size_bytes);
      std::unique_ptr<std::byte[]> larger(new std::byte[capacity_bytes]);
      std::copy_n(bytes_.get(), size_bytes_, larger.get());
      bytes_ = std::move(larger);
      capacity_bytes_ = capacity_bytes;
    }
    return bytes_.get() + size_bytes_;
  }

  void commit(std::size_t size_bytes) override { size_bytes_ += size_bytes; }

  huff_step end_step(std::size_t in_used, bool is_finished) {
    // Never null, which memcpy() and fwrite() do not allow even for no bytes.
    const void* const out = bytes_ ? static_cast<const void*>(bytes_.get()) : "";
    return {in_used, out, std::exchange(size_bytes_, 0), is_finished ? 1 : 0};
  }

 private:
  std::unique_ptr<std::byte[]> bytes_;
  std::size_t capacity_bytes_ = 0;
  std::size_t size_bytes_ = 0;
};

}  // namespace

struct huff_stream {
  Stepper stepper;
  StepSink sink = {};
};

int huff_stream_new_encoder(const huff_encode_options* options, huff_stream** stream) {
  return store_result(stream, "stream", [&] { return new huff_stream{Stepper(checked(options))}; });
}

int huff_stream_new_decoder(const huff_decode_options* options, huff_stream** stream) {
  return store_result(stream, "stream", [&] { return new huff_stream{Stepper(checked(options))}; });
}

int huff_stream_write(huff_stream* stream, const void* in, size_t in_size, huff_step* step) {
  return store_result(step, "step", [&] {
    require_pointer(stream, "stream");
    return stream->sink.end_step(stream->stepper.write(input(in, in_size), stream->sink), false);
  });
}

int huff_stream_flush(huff_stream* stream, huff_step* step) {
  return store_result(step, "step", [&] {
    require_pointer(stream, "stream");
    return stream->sink.end_step(0, stream->stepper.flush(stream->sink));
  });
}

int huff_stream_finish(huff_stream* stream, huff_step* step) {
  return store_result(step, "step", [&] {
    require_pointer(stream, "stream");
    return stream->sink.end_step(0, stream->stepper.finish(stream->sink));
  });
}

void huff_stream_free(huff_stream* stream) { delete stream; }
