// The encoder cuts its input into segments. Any thread codes one. The encoder's own thread then
// adds its check and its summary, which depend on all that came before, and writes it.
#include <algorithm>
#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "engine/pipeline.hpp"
#include "formats/native/native.hpp"
#include "formats/native/version2.hpp"
#include "models/bytes/chunk_encoder.hpp"

namespace huff::native {
namespace {

// Text is cut at a line end within the last bytes of a full segment, because a search must decode
// both segments that share a line. If those bytes have none, a large segment grows by as many
// again, up to kMaxGrowthBytes.
constexpr std::size_t kCutZoneBytes = 64 * 1024;
constexpr std::size_t kMaxGrowthBytes = 1024 * 1024;

// Where in `zone` to cut, or 0 for text without a line end. An array has line feeds too, by chance,
// and must stay in step. It shows by the other control characters around them.
std::size_t line_end_in(Bytes zone) {
  constexpr std::size_t kMinTextBytes = 1024;
  std::size_t end = 0;
  for (std::size_t at = zone.size(); at != 0 && at + kMinTextBytes > end; --at) {
    const Byte byte = zone[at - 1];
    if (byte < ' ' && (byte < '\t' || byte > '\r') && byte != '\x1b') {
      return zone.size();
    }
    end = end == 0 && byte == '\n' ? at : end;
  }
  return end;
}

// Whether a magic or the marker of a summary lies in `bytes`.
bool holds_marker(Bytes bytes) {
  constexpr std::size_t kSharedAt = 2;
  static_assert(kMagic[kSharedAt] == Summary::kMarker[kSharedAt]);
  const std::string_view text = as_text(bytes);
  for (std::size_t at = kSharedAt; (at = text.find(kMagic[kSharedAt], at)) != text.npos; ++at) {
    const Bytes rest = bytes.subspan(at - kSharedAt);
    if (has_magic(std::as_bytes(rest)) || Summary::has_marker(rest)) {
      return true;
    }
  }
  return false;
}

StreamState start_long_stream(const EncodeOptions& options, Byte* out) {
  const Bytes header(out, write_stream_header(options, 0, out));
  return {.headers_crc = crc32c(0, header), .size_bytes = header.size()};
}

static_assert(kSegmentSlackBytes >= kBlockHeaderBytes + Summary::kBytes + kEndMarkerBytes);

struct EncodeTask {
  void run(Workspace& workspace, Bytes in, Byte* out, std::size_t& output_bytes) {
    const Bytes content = in.first(input_bytes);
    output_bytes = is_whole_stream ? write_stream(workspace, content, out)
                                   : write_segment(workspace, content, out);
  }

  void seal(Byte* out) {
    if (!is_whole_stream) {
      summary.place = version2::seal_segment(digest, out, *stream);
    }
  }

  void follow(Sink& out) {
    if (!is_whole_stream) {
      write_summary(*stream, reinterpret_cast<Byte*>(out.reserve(Summary::kBytes)));
      out.commit(Summary::kBytes);
    }
  }

  // In the short form, unless that would show native data that the content holds. After damage to
  // the header, only a summary keeps that from passing for a stream of its own.
  std::size_t write_stream(Workspace& workspace, Bytes content, Byte* out) {
    const std::size_t short_bytes = version2::write_short(workspace, content, *options, out);
    if (!holds_marker({out + 1, out + short_bytes})) {
      return short_bytes;
    }
    StreamState own = start_long_stream(*options, out);
    write_segment(workspace, content, out + own.size_bytes);
    summary.place = version2::seal_segment(digest, out + own.size_bytes, own);
    write_summary(own, out + own.size_bytes);
    const auto marker = end_marker(own);
    return std::copy(marker.begin(), marker.end(), out + own.size_bytes) - out;
  }

  std::size_t write_segment(Workspace& workspace, Bytes content, Byte* out) {
    const CodedSegment coded =
        version2::write_segment(workspace, content, offset_bytes, *options, out);
    digest = coded.digest;
    summary.contents =
        contents_to_record(content, {out + kUnitHeaderBytes, out + coded.size_bytes});
    return coded.size_bytes;
  }

  void write_summary(StreamState& state, Byte* out) {
    if (options->dictionary != nullptr) {
      summary.place.dictionary_id = options->dictionary->id();
    }
    summary.write(out);
    version2::pass_unit(out, state);
  }

  const EncodeOptions* options;
  StreamState* stream;  // Not for run().
  bool is_whole_stream;
  std::uint64_t offset_bytes;  // The content before it.
  std::size_t input_bytes;
  std::size_t max_output_bytes =
      kMaxStreamHeaderBytes + kUnitHeaderBytes + input_bytes + kSegmentSlackBytes;
  Executor::Work work = {input_bytes, options->level};
  Byte* place = nullptr;
  std::uint32_t digest = 0;
  Summary summary = {};
};

class NativeEncoder final : public Encoder {
 public:
  NativeEncoder(const EncodeOptions& options, unsigned threads, Input input)
      : options_(options),
        pipeline_(options.executor, threads, options.spool, input),
        task_bytes_(version2::segment_bytes(options.level)),
        max_task_bytes_(task_bytes_ + (task_bytes_ > kMaxSegmentBytes ? kMaxGrowthBytes : 0)) {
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
    const Bytes bytes = as_symbols(in);
    // Where the zone starts, counted from the end of what is held.
    std::size_t front_bytes =
        std::max(task_bytes_ - kCutZoneBytes, pipeline_.held().size()) - pipeline_.held().size();
    for (; zone_.empty() && front_bytes + kCutZoneBytes <= bytes.size();
         front_bytes += kCutZoneBytes) {
      if (const std::size_t cut = cut_in(bytes.subspan(front_bytes, kCutZoneBytes), front_bytes)) {
        submit(bytes.first(front_bytes + cut), false, out);
        return front_bytes + cut;
      }
    }
    const Bytes taken =
        bytes.first(std::min(bytes.size(), front_bytes + kCutZoneBytes - zone_.size()));
    const Bytes front = taken.first(std::min(taken.size(), front_bytes));
    pipeline_.held().append(front, max_task_bytes_);
    zone_.insert(zone_.end(), taken.data() + front.size(), taken.data() + taken.size());
    if (zone_.size() == kCutZoneBytes) {
      const std::size_t cut = cut_in(zone_, 0);
      if (cut != 0) {
        submit(Bytes(zone_).first(cut), false, out);
      }
      pipeline_.held().append(Bytes(zone_).subspan(cut), max_task_bytes_);
      zone_.clear();
    }
    return taken.size();
  }

  bool flush(Sink& out) override {
    submit(std::exchange(zone_, {}), false, out);
    while (pipeline_.write_oldest(out)) {
    }
    return !pipeline_.has_jobs();
  }

  bool finish(Sink& out) override {
    if (!pipeline_.is_due()) {
      submit(std::exchange(zone_, {}), true, out);
    }
    if (pipeline_.has_jobs()) {
      pipeline_.write_oldest(out);
      return false;
    }
    write_header(out);
    if (stage_ == Stage::units) {
      const auto marker = end_marker(stream_);
      out.append(std::as_bytes(std::span(marker)));
      stage_ = Stage::end;
    }
    return true;
  }

  // Unlike write(), it knows which segment is the last, and need not hold that.
  void write_whole(std::span<const std::byte> in, Sink& out) {
    while (in.size() >= task_bytes_) {
      in = in.subspan(write(in, out));
    }
    if (!in.empty()) {
      submit(as_symbols(in), true, out);
    }
    finish_all(out);
  }

 private:
  // What the stream needs next, apart from the output of the jobs under way.
  enum class Stage { header, units, end };

  // Where in the zone to cut, or 0 to go on. `front_bytes` lie between it and what is held. An
  // element that the caller names says that the content is no text.
  [[nodiscard]] std::size_t cut_in(Bytes zone, std::size_t front_bytes) {
    const std::size_t cut =
        options_.element == Element::automatic ? line_end_in(zone) : zone.size();
    const bool is_full = pipeline_.held().size() + front_bytes + zone.size() >= max_task_bytes_;
    return cut == 0 && is_full ? zone.size() : cut;
  }

  // Codes what is held and then `last`, if that is anything.
  void submit(Bytes last, bool is_last, Sink& out) {
    const std::size_t size_bytes = pipeline_.held().size() + last.size();
    if (size_bytes == 0) {
      return;
    }
    const bool is_whole_stream =
        stage_ == Stage::header && is_last && size_bytes <= version2::kMaxShortBytes;
    if (is_whole_stream) {
      stage_ = Stage::end;
    }
    write_header(out);
    EncodeTask task{&options_, &stream_, is_whole_stream, content_bytes_, size_bytes};
    content_bytes_ += size_bytes;
    pipeline_.submit(task, last, out);
  }

  void write_header(Sink& out) {
    if (stage_ == Stage::header) {
      stream_ =
          start_long_stream(options_, reinterpret_cast<Byte*>(out.reserve(kMaxStreamHeaderBytes)));
      out.commit(stream_.size_bytes);
      stage_ = Stage::units;
    }
  }

  const EncodeOptions options_;
  StreamState stream_;
  std::uint64_t content_bytes_ = 0;  // Of all tasks so far.
  Stage stage_ = Stage::header;
  Pipeline<EncodeTask> pipeline_;
  const std::size_t task_bytes_;
  const std::size_t max_task_bytes_;
  // What has come of the zone of the next cut. The pipeline holds the bytes before it.
  std::vector<Byte> zone_;
};

}  // namespace

// The short form adds 16 bytes, and the long one its start and end around a summary and 17 bytes
// for each segment, or 18 for one above 1 MiB. The ID of a dictionary comes on top.
std::size_t max_encoded_size(std::size_t input_size) {
  constexpr std::size_t kBytesPerSegment = 18 + Summary::kBytes;
  return stream_header_bytes(kHasPermissions) + input_size +
         (input_size / (kMaxSegmentBytes - kCutZoneBytes) + 1) * kBytesPerSegment + kEndMarkerBytes;
}

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options) {
  return std::make_unique<NativeEncoder>(options, options.threads, Input::passing);
}

void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options) {
  const unsigned threads = in.size() > version2::segment_bytes(options.level) ? options.threads : 1;
  NativeEncoder(options, threads, Input::lasting).write_whole(in, out);
}

}  // namespace huff::native
