// The encoder cuts its input into segments. Any thread codes one. The encoder's own thread then
// adds its checks, which depend on all that came before, and writes it.
#include <array>
#include <memory>

#include "engine/pipeline.hpp"
#include "formats/native/native.hpp"
#include "formats/native/version2.hpp"
#include "models/bytes/chunk_encoder.hpp"

namespace huff::native {
namespace {

struct EncodeTask {
  void run(Workspace& workspace, Bytes in, Byte* out, std::size_t& output_bytes) {
    const Bytes content = in.first(input_bytes);
    if (is_short) {
      output_bytes = version2::write_short(workspace, content, *options, out);
    } else {
      const CodedSegment coded =
          version2::write_segment(workspace, content, offset_bytes, *options, out);
      output_bytes = coded.size_bytes;
      digest = coded.digest;
    }
  }

  void seal(Byte* out) const {
    if (!is_short) {
      version2::seal_segment(digest, input_bytes, out, *stream);
    }
  }

  const EncodeOptions* options;
  StreamState* stream;  // For seal() alone.
  bool is_short;
  std::uint64_t offset_bytes;  // The content before it.
  std::size_t input_bytes;
  std::size_t max_output_bytes = version2::kMaxHeaderBytes + input_bytes + kSegmentSlackBytes;
  Executor::Work work = {input_bytes, options->level};
  Byte* place = nullptr;
  std::uint32_t digest = 0;
};

class NativeEncoder final : public Encoder {
 public:
  NativeEncoder(const EncodeOptions& options, unsigned threads, Input input)
      : options_(options),
        pipeline_(options.executor, threads, options.spool, input),
        task_bytes_(version2::segment_bytes(options.level)) {
    if (options.level == 0 && !has_planes(options.element)) {
      throw Error(ErrorCode::bad_parameter, "element must be auto, 1, 2, 4 or 8 at level 0");
    }
    if (options.element < Element::automatic || options.element > Element{kMaxElementBytes}) {
      throw Error(ErrorCode::bad_parameter, "element must be auto, or 1 to 64");
    }
  }

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (in.empty() || pipeline_.is_due()) {
      pipeline_.write_oldest(out);
      return 0;
    }
    const std::size_t missing_bytes = task_bytes_ - pipeline_.held().size();
    if (in.size() < missing_bytes) {
      pipeline_.held().append(as_symbols(in), task_bytes_);
      return in.size();
    }
    submit(as_symbols(in.first(missing_bytes)), false, out);
    return missing_bytes;
  }

  bool flush(Sink& out) override {
    submit({}, false, out);
    while (pipeline_.write_oldest(out)) {
    }
    return !pipeline_.has_jobs();
  }

  bool finish(Sink& out) override {
    if (!pipeline_.is_due()) {
      submit({}, true, out);
    }
    if (pipeline_.has_jobs()) {
      pipeline_.write_oldest(out);
      return false;
    }
    write_header(out);
    if (stage_ == Stage::units) {
      std::array<Byte, kEndMarkerBytes> marker = {kEndMarkerType};
      write_little_endian(stream_.headers_crc, kCheckBytes, &marker[1]);
      out.append(std::as_bytes(std::span(marker)));
      stage_ = Stage::end;
    }
    return true;
  }

  // Unlike write(), it knows which segment is the last, and need not hold that.
  void write_whole(std::span<const std::byte> in, Sink& out) {
    while (in.size() > task_bytes_) {
      in = in.subspan(write(in, out));
    }
    submit(as_symbols(in), true, out);
    finish_all(out);
  }

 private:
  // What the stream needs next, apart from the output of the jobs under way.
  enum class Stage { header, units, end };

  // Codes what is held and then `last`, if that is anything.
  void submit(Bytes last, bool is_last, Sink& out) {
    const std::size_t size_bytes = pipeline_.held().size() + last.size();
    if (size_bytes == 0) {
      return;
    }
    const bool is_short =
        stage_ == Stage::header && is_last && size_bytes <= version2::kMaxShortBytes;
    if (is_short) {
      stage_ = Stage::end;
    }
    write_header(out);
    EncodeTask task{&options_, &stream_, is_short, content_bytes_, size_bytes};
    content_bytes_ += size_bytes;
    pipeline_.submit(task, last, out);
  }

  void write_header(Sink& out) {
    if (stage_ == Stage::header) {
      auto* const start = reinterpret_cast<Byte*>(out.reserve(kMaxStreamHeaderBytes));
      const Bytes header(start, write_stream_header(options_, 0, start));
      stream_.headers_crc = crc32c(0, header);
      out.commit(header.size());
      stage_ = Stage::units;
    }
  }

  const EncodeOptions options_;
  StreamState stream_;
  std::uint64_t content_bytes_ = 0;  // Of all tasks so far.
  Stage stage_ = Stage::header;
  Pipeline<EncodeTask> pipeline_;
  const std::size_t task_bytes_;
};

}  // namespace

// The short form adds 16 bytes, and the long one its start and end around 17 bytes for each
// segment, or 18 for one above 1 MiB. The ID of a dictionary comes on top.
std::size_t max_encoded_size(std::size_t input_size) {
  constexpr std::size_t kBytesPerSegment = 18;
  return stream_header_bytes(kHasPermissions) + input_size +
         (input_size / kMaxSegmentBytes + 1) * kBytesPerSegment + kEndMarkerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  return std::make_unique<NativeEncoder>(options, options.threads, Input::passing);
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  const unsigned threads = in.size() > version2::segment_bytes(options.level) ? options.threads : 1;
  NativeEncoder(options, threads, Input::lasting).write_whole(in, out);
}

}  // namespace huff::native
