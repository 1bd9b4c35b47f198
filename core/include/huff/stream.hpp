#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <huff/options.hpp>

namespace huff {

// Where a coder puts its output. The coder writes straight into the sink's memory.
class Sink {
 public:
  // No coder reserves more at once, unless the sink offers it.
  static constexpr std::size_t kMaxReserveBytes = 256 * 1024;

  virtual ~Sink() = default;

  // Returns a reservation of `size_bytes` bytes, valid until the next call on this sink. A coder
  // commits or abandons it before it returns, and holds one at a time.
  virtual std::byte* reserve(std::size_t size_bytes) = 0;

  // Makes the first `size_bytes` bytes of the reservation part of the output.
  virtual void commit(std::size_t size_bytes) = 0;

  // Appends a copy of `bytes`, of any size.
  void append(std::span<const std::byte> bytes);

  // How a coder appends what it had to make in its own memory, such as a segment of 1 MiB. A sink
  // that passes its bytes on may override this to spare the copy.
  virtual void append_large(std::span<const std::byte> bytes) { append(bytes); }

  // Whether a coder may reserve `size_bytes` now, which is more than kMaxReserveBytes.
  [[nodiscard]] virtual bool offers_large(std::size_t /*size_bytes*/) const { return false; }
};

// A resumable encoder or decoder. Each call does bounded work (about 1 MiB, or one segment), so
// a server can yield between calls. The output does not depend on how the input is cut into
// calls. After an exception a coder may only be destroyed, and its output must be discarded.
class Coder {
 public:
  virtual ~Coder() = default;

  // Takes a prefix of `in` and returns its size; call again with the rest. It returns 0 for a
  // non-empty `in` only when the call went into pending work instead. With threads, an
  // empty `in` waits for the oldest work under way and writes its output, if there is any.
  [[nodiscard]] virtual std::size_t write(std::span<const std::byte> in, Sink& out) = 0;

  // Declares the end of the input. Call it until it returns true: the output is then complete.
  [[nodiscard]] virtual bool finish(Sink& out) = 0;

  // The two loops, for callers that need not yield.
  void write_all(std::span<const std::byte> in, Sink& out);
  void finish_all(Sink& out);
};

class Encoder : public Coder {
 public:
  // Makes all input so far decodable from the output so far. The stream goes on afterwards. It
  // returns false only if an Executor chose not to wait: call it again then. Formats other than
  // native and gzip throw `bad_parameter`, which leaves the encoder as it was.
  virtual bool flush(Sink& out);
};

class Decoder : public Coder {
 public:
  // These are valid once finish() has returned true.
  [[nodiscard]] virtual Format format() const = 0;
  // The 0777 bits of the original file, if the input records them.
  [[nodiscard]] virtual std::optional<std::uint16_t> permissions() const { return std::nullopt; }
  // Whether a checksum covered all of the output. Native and gzip always have one, a zstd frame
  // may, and brotli and the classic formats have none.
  [[nodiscard]] virtual bool is_verified() const { return false; }
};

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options = {});
std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options = {});

}  // namespace huff
