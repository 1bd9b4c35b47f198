// The decoder's own thread reads the headers, and any thread decodes and verifies the payloads.
// The headers so run ahead. A fault in one waits until all before it is written, so that the error
// is the first in the stream on any number of threads.
#include <algorithm>
#include <array>
#include <exception>
#include <string>

#include "engine/pipeline.hpp"
#include "formats/native/native.hpp"
#include "formats/native/unit_reader.hpp"

namespace huff::native {
namespace {

// Its input is the payload of one unit, and perhaps further whole units.
struct DecodeTask {
  void run(Workspace& workspace, Bytes in, Byte* out, std::size_t& output_bytes) const {
    UnitReader units = reader;
    for (std::size_t at = 0;; at += units.read(in.subspan(at)).header_bytes) {
      const Block& body = units.unit().body;
      if (body.payload_bytes != 0) {
        units.unit().decode(workspace, in.subspan(at), out + output_bytes);
      }
      // Only now is the size known not to be damage.
      if (start_bytes + output_bytes + body.content_bytes > max_size_bytes) {
        throw Error(ErrorCode::too_large,
                    "the decoded data is larger than the limit of " +
                        std::to_string(max_size_bytes) + " bytes",
                    Limit::max_size_bytes);
      }
      output_bytes += body.content_bytes;
      at += body.payload_bytes;
      if (at == input_bytes) {
        return;
      }
    }
  }

  void seal(Byte* /*out*/) const {}

  UnitReader reader;          // At the first unit.
  std::uint64_t start_bytes;  // The content before it.
  std::uint64_t max_size_bytes;
  std::size_t input_bytes = reader.unit().body.payload_bytes;
  std::size_t max_output_bytes = reader.unit().body.content_bytes;
  Executor::Work work = {};
  Byte* place = nullptr;
};

// Takes a header or a payload with each call.
class NativeDecoder final : public Decoder {
 public:
  // If the sink is one buffer, `buffer` is its unused part, and jobs decode straight into it.
  NativeDecoder(const DecodeOptions& options, unsigned threads, Input input,
                std::span<std::byte> buffer = {})
      : options_(options),
        buffer_(buffer),
        pipeline_(options.executor, threads, options.spool, input) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (in.empty() || fault_ || pipeline_.is_due()) {
      write_oldest(out);
      return 0;
    }
    if (is_in_payload_) {
      return take_payload(as_symbols(in), out);
    }
    try {
      return take_header(as_symbols(in));
    } catch (const Error&) {
      if (!pipeline_.has_jobs()) {
        throw;
      }
      fault_ = std::current_exception();
      return 0;
    }
  }

  bool finish(Sink& out) override {
    write_oldest(out);
    if (pipeline_.has_jobs()) {
      return false;
    }
    if (is_in_payload_) {
      reader_.refuse_cut_payload(pipeline_.held().size());
    }
    reader_.finish({header_.data(), header_bytes_});
    return true;
  }

  [[nodiscard]] Format format() const override { return Format::native; }
  [[nodiscard]] bool is_verified() const override { return true; }
  [[nodiscard]] std::optional<std::uint16_t> permissions() const override {
    return reader_.permissions();
  }

 private:
  void write_oldest(Sink& out) {
    pipeline_.write_oldest(out);
    if (fault_ && !pipeline_.has_jobs()) {
      std::rethrow_exception(fault_);
    }
  }

  // Takes a header, or what `in` has of it.
  std::size_t take_header(Bytes in) {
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
    is_in_payload_ = reader_.read(start).body.payload_bytes != 0;
    reader_.find_dictionary(options_);
    header_bytes_ = 0;
    return reader_.unit().header_bytes - earlier_bytes;
  }

  std::size_t take_payload(Bytes in, Sink& out) {
    const std::size_t held_bytes = pipeline_.held().size();
    DecodeTask task{reader_, content_bytes_, options_.max_size_bytes};
    if (held_bytes + in.size() < task.input_bytes) {
      pipeline_.held().append(in, task.input_bytes);
      return in.size();
    }
    while (pipeline_.has_executor() && add_unit(in.subspan(task.input_bytes - held_bytes), task)) {
    }
    task.work.content_bytes = task.max_output_bytes;
    content_bytes_ += task.max_output_bytes;
    if (content_bytes_ <= buffer_.size() && !buffer_.empty()) {
      task.place = reinterpret_cast<Byte*>(buffer_.data()) + task.start_bytes;
    }
    is_in_payload_ = false;
    pipeline_.submit(task, in, out);
    return task.input_bytes - held_bytes;
  }

  // Small units are not worth a job each. Adds the one that starts `in`, if it is whole and fits.
  bool add_unit(Bytes in, DecodeTask& task) {
    UnitReader ahead = reader_;
    try {
      if (ahead.needed_bytes(in) > in.size()) {
        return false;
      }
      ahead.read(in);
    } catch (const Error&) {
      return false;  // The next call finds it again.
    }
    const Unit& unit = ahead.unit();
    const std::size_t size_bytes = unit.header_bytes + unit.body.payload_bytes;
    if (ahead.lacks_dictionary() || size_bytes > in.size() ||
        task.input_bytes + size_bytes > kMaxSegmentBytes ||
        task.max_output_bytes + unit.body.content_bytes > kMaxSegmentBytes) {
      return false;
    }
    task.input_bytes += size_bytes;
    task.max_output_bytes += unit.body.content_bytes;
    reader_ = ahead;
    return true;
  }

  const DecodeOptions options_;
  const std::span<std::byte> buffer_;
  UnitReader reader_;
  std::array<Byte, UnitReader::kMaxHeaderBytes> header_{};  // One that arrives in parts.
  std::size_t header_bytes_ = 0;
  bool is_in_payload_ = false;
  std::uint64_t content_bytes_ = 0;  // Of all tasks so far, as their headers declare it.
  std::exception_ptr fault_;
  Pipeline<DecodeTask> pipeline_;
};

// A small message takes less time to decode than to pass through a pipeline. Returns false unless
// `in` is one short stream whose content is within the limit.
bool decode_message(Bytes in, SpanSink& out, const DecodeOptions& options) {
  UnitReader reader;
  if (reader.needed_bytes(in) > in.size()) {
    return false;
  }
  const Unit& unit = reader.read(in);
  if (unit.kind != Unit::Kind::short_stream || reader.next_offset_bytes() != in.size() ||
      unit.body.content_bytes >
          std::min<std::uint64_t>(options.max_size_bytes, out.unused().size())) {
    return false;
  }
  reader.find_dictionary(options);
  unit.decode(Workspace::of_thread(), in.subspan(unit.header_bytes),
              reinterpret_cast<Byte*>(out.reserve(unit.body.content_bytes)));
  out.commit(unit.body.content_bytes);
  return true;
}

}  // namespace

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<NativeDecoder>(options, options.threads, Input::passing);
}

void decode_whole(std::span<const std::byte> in, SpanSink& out, const DecodeOptions& options) {
  if (options.executor == nullptr && decode_message(as_symbols(in), out, options)) {
    return;
  }
  const unsigned threads = out.unused().size() > kMaxSegmentBytes ? options.threads : 1;
  NativeDecoder decoder(options, threads, Input::lasting, out.unused());
  decoder.write_all(in, out);
  decoder.finish_all(out);
}

}  // namespace huff::native
