// The decoder's own thread reads the headers, and any thread decodes and verifies the payloads.
// The headers so run ahead. A fault in one waits until all before it is written, so that the error
// is the first in the stream on any number of threads.
#include <algorithm>
#include <array>
#include <exception>
#include <string>
#include <vector>

#include "engine/pipeline.hpp"
#include "formats/idle_input.hpp"
#include "formats/native/native.hpp"
#include "formats/native/unit_reader.hpp"

namespace huff::native {
namespace {

// Where a stream is cut and another is appended, the unit at the cut has the magic among its bytes,
// or the start of it at their end. The error then says so. `bytes` lie at `offset_bytes`.
Error naming_any_cut(const Error& error, std::uint64_t offset_bytes, Bytes bytes) {
  const std::size_t min_match_bytes = error.code() == ErrorCode::truncated ? kMagic.size() : 1;
  for (std::size_t at = 0; at + min_match_bytes <= bytes.size(); ++at) {
    if (bytes[at] == kMagic[0] && starts_like_magic(bytes.subspan(at))) {
      return {error.code(), std::string(error.what()) +
                                ". It seems that a stream is cut and another follows, at offset " +
                                std::to_string(offset_bytes + at) +
                                ": `huff -d --recover` reads both"};
    }
  }
  return error;
}

Error naming_any_cut(const Error& error, const Unit& unit, Bytes payload) {
  std::vector<Byte> bytes(unit.header.begin() + 1, unit.header.begin() + unit.header_bytes);
  bytes.insert(bytes.end(), payload.begin(), payload.end());
  return naming_any_cut(error, unit.offset_bytes + 1, bytes);
}

// Headers take time and yield nothing. A summary does not count, as it comes only after content,
// and nor do the payloads of content. A skippable one is only summed, which is quick.
void count_idle_input(const Unit& unit, IdleInputLimit& limit) {
  constexpr std::size_t kSummedBytesPerByte = 8;
  const std::size_t summed_bytes = unit.kind == Unit::Kind::skippable ? unit.body.payload_bytes : 0;
  if (unit.kind != Unit::Kind::summary) {
    limit.count("native", unit.header_bytes + summed_bytes / kSummedBytesPerByte,
                unit.body.content_bytes);
  }
}

// Its input is the payload of one unit, and perhaps further whole units.
struct DecodeTask {
  void run(Workspace& workspace, Bytes in, Byte* out, std::size_t& output_bytes) const {
    UnitReader units = reader;
    for (std::size_t at = 0;; at += units.read(in.subspan(at)).header_bytes) {
      const Block& body = units.unit().body;
      if (body.payload_bytes != 0) {
        decode(workspace, units.unit(), in.subspan(at), out + output_bytes);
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

  static void decode(Workspace& workspace, const Unit& unit, Bytes in, Byte* out) try {
    unit.decode(workspace, in, out);
  } catch (const Error& error) {
    throw naming_any_cut(error, unit, in.first(unit.body.payload_bytes));
  }

  void seal(Byte* /*out*/) const {}
  void follow(Sink& /*out*/) const {}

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
      pipeline_.held().gather(Workspace::of_thread(), {}, [&](Bytes payload) {
        throw naming_any_cut(reader_.cut_payload(payload.size()), reader_.unit(), payload);
      });
    }
    const Bytes rest(header_.data(), header_bytes_);
    reading_header(rest, [&] { reader_.finish(rest); });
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

  // Runs `step`, which reads the next unit's `header`. Between streams its first byte is no sign
  // of a cut.
  template <typename Step>
  void reading_header(Bytes header, Step step) const {
    const std::size_t own_bytes = reader_.version() == 0 && !header.empty() ? 1 : 0;
    const std::uint64_t offset_bytes = reader_.next_offset_bytes() + own_bytes;
    try {
      step();
    } catch (const Error& error) {
      throw naming_any_cut(error, offset_bytes, header.subspan(own_bytes));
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
    // Its type refuses a unit, and its flags at the latest a stream.
    std::size_t needed_bytes = reader_.version() == 0 ? kFlagsAt + 1 : 1;
    reading_header(start.first(std::min(needed_bytes, start.size())),
                   [&] { needed_bytes = reader_.needed_bytes(start); });
    if (needed_bytes > start.size()) {
      return in.size();
    }
    reading_header(start.first(needed_bytes), [&] { reader_.read(start); });
    count_idle_input(reader_.unit(), idle_input_);
    is_in_payload_ = reader_.unit().body.payload_bytes != 0;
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
    IdleInputLimit idle_input = idle_input_;
    try {
      if (ahead.needed_bytes(in) > in.size()) {
        return false;
      }
      count_idle_input(ahead.read(in), idle_input);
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
    idle_input_ = idle_input;
    return true;
  }

  const DecodeOptions options_;
  const std::span<std::byte> buffer_;
  UnitReader reader_;
  IdleInputLimit idle_input_;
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
