// An append is an encode whose spool goes to the archive.
#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <archive/body.hpp>
#include <grep/searcher.hpp>
#include <standard/formats.hpp>

#include "archives/admission.hpp"
#include "archives/json_array.hpp"
#include "handlers/handlers.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

// Holds the magic of any compressed format.
constexpr std::size_t kHeadBytes = 16;
constexpr std::size_t kJsonStepBytes = std::size_t{32} << 10;

// Shippers drop a batch after a 4xx, so no cause that may pass gets one.
void throw_if_refused(const std::optional<archive::Refusal>& refusal) {
  using enum archive::Refusal::Cause;
  if (!refusal) {
    return;
  }
  if (refusal->cause == bad_name) {
    throw Problem(kBadRequest, refusal->message);
  }
  const bool is_the_disk = refusal->cause == disk_low || refusal->cause == failed;
  throw Problem(is_the_disk ? kArchiveFailed : kOverloaded, refusal->message + "; try again later");
}

// In lower case, and without parameters. HTTP takes a body without one for raw bytes.
std::string media_type_of(const Request& request) {
  std::string_view content_type = request.content_type;
  std::string type(trimmed(take_until(content_type, ';')));
  std::ranges::transform(type, type.begin(), [](unsigned char c) { return std::tolower(c); });
  return type.empty() ? std::string(kBinaryType) : type;
}

void refuse_binary_records(std::string_view type) {
  if (type.ends_with("msgpack") || type.ends_with("messagepack")) {
    throw Problem(kUnsupportedType,
                  "an archive holds lines, not MessagePack; set 'format json_lines' in Fluent Bit, "
                  "or '<format> @type json' in Fluentd");
  }
  if (type.ends_with("protobuf") || type.starts_with("application/grpc")) {
    throw Problem(kUnsupportedType,
                  "an archive holds lines, not Protocol Buffers; set 'encoding: json' in an "
                  "OpenTelemetry exporter, or 'encoding.codec: json' in Vector");
  }
}

// Such a body would be stored, and no search would ever find its lines.
void refuse_unsearchable(std::span<const std::byte> head) {
  const auto refuse = [](const std::string& finding) {
    throw Problem(kUnsupportedType,
                  "an archive holds lines, and the body " + finding +
                      "; as application/octet-stream it would be stored as it is");
  };
  if (standard::looks_compressed(head)) {
    refuse("is compressed: unpack it, or send gzip or zstd with its Content-Encoding");
  }
  if (standard::has_utf16_mark(head)) {
    refuse("is UTF-16: convert it, as with iconv -f UTF-16 -t UTF-8");
  }
}

class AppendJob final : public Job {
 public:
  explicit AppendJob(const Call& call)
      : store_(call.application.archives->store),
        runner_(*call.runner),
        name_(call.name),
        is_raw_(media_type_of(call.request) == kBinaryType),
        allowance_(call.application.spools),
        encoder_(archive::make_body_encoder(&allowance_, call.runner)) {}

  [[nodiscard]] bool may_block() const override { return encoder_ && allowance_.is_near_disk(); }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return encoding_work(Format::native, archive::kJournalLevel, payload_bytes);
  }

  [[nodiscard]] bool is_past_recall() const override { return !encoder_; }

  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t taken_bytes = encoder_->write(in, body_);
    const std::string_view text = as_text(in.first(taken_bytes));
    if (!is_raw_ && head_.size() < kHeadBytes) {
      refuse_unsearchable(as_bytes(head_ += text.substr(0, kHeadBytes)));
    }
    check_lines(text);
    input_bytes_ += taken_bytes;
    return taken_bytes;
  }

  std::optional<Reply> finish(std::string_view /*file_name*/) override {
    if (!encoder_) {
      throw_if_refused(refusal_);
      return Reply{.status = kNoContent, .original_bytes = input_bytes_};
    }
    if (encoder_->finish(body_)) {
      encoder_.reset();
      hand_over();
    }
    return std::nullopt;
  }

 private:
  // No search would give a longer line back. Only one that spans several calls can be that long.
  void check_lines(std::string_view text) {
    constexpr std::size_t kMaxLineBytes = grep::SearchOptions().max_line_bytes;
    const std::size_t first_end = std::min(text.find('\n'), text.size());
    if (open_line_bytes_ + first_end >= kMaxLineBytes) {
      throw Problem(kTooLarge,
                    "a line must be shorter than " + std::to_string(kMaxLineBytes) + " bytes");
    }
    open_line_bytes_ = first_end == text.size() ? open_line_bytes_ + text.size()
                                                : text.size() - text.rfind('\n') - 1;
  }

  void hand_over() {
    resume_ = runner_.pause();
    try {
      store_.append(name_, body_, [this](std::optional<archive::Refusal> refusal) {
        refusal_ = std::move(refusal);
        std::exchange(resume_, nullptr)();  // The job may be gone before this returns.
      });
    } catch (...) {
      resume_();
      throw;
    }
  }

  archive::Store& store_;
  Runner& runner_;
  const std::string name_;
  const bool is_raw_;
  std::string head_;
  SpoolAllowance allowance_;
  Spool body_{&allowance_};
  std::unique_ptr<Encoder> encoder_;  // Until the store has the body.
  std::uint64_t input_bytes_ = 0;
  std::size_t open_line_bytes_ = 0;
  Runner::Resume resume_;
  std::optional<archive::Refusal> refusal_;
};

// Appends the elements of a body that is one JSON array, and any other body as it is. Only the end
// tells which, so a body that starts like an array waits in a spool.
class JsonAppendJob final : public Job {
 public:
  explicit JsonAppendJob(const Call& call) : append_(call), allowance_(call.application.spools) {}

  [[nodiscard]] bool may_block() const override {
    return append_.may_block() || (held_ && allowance_.is_near_disk());
  }

  // Two passes over the syntax take longer than the encoding.
  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return append_.work(4 * payload_bytes);
  }

  [[nodiscard]] bool is_past_recall() const override { return append_.is_past_recall(); }

  std::size_t write(std::span<const std::byte> in) override {
    const std::span<const std::byte> step = in.first(std::min(in.size(), kJsonStepBytes));
    judge_.write(as_text(step), lines_);
    lines_.clear();
    if (judge_.has_failed() && held_->size_bytes() == 0) {
      return append_.write(in);
    }
    held_->append(step);
    return step.size();
  }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (!lines_.empty()) {
      lines_.erase(0, append_.write(as_bytes(lines_)));
    } else if (held_ && read_bytes_ < held_->size_bytes()) {
      read_on();
    } else {
      held_.reset();
      return append_.finish(file_name);
    }
    return std::nullopt;
  }

 private:
  void read_on() {
    std::array<std::byte, kJsonStepBytes> buffer;
    const std::string_view text = as_text(held_->read(read_bytes_, buffer));
    read_bytes_ += text.size();
    if (judge_.is_whole()) {
      splitter_.write(text, lines_);
    } else {
      lines_ = text;
    }
  }

  AppendJob append_;
  SpoolAllowance allowance_;
  std::optional<Spool> held_{std::in_place, &allowance_};
  JsonArraySplitter judge_;
  JsonArraySplitter splitter_;
  std::uint64_t read_bytes_ = 0;
  std::string lines_;  // Yet to be appended.
};

}  // namespace

Outcome append_lines(const Call& call) {
  admit(call, &Rights::append);
  const Query no_parameters(call.query, {}, call.form_options);
  const std::string media_type = media_type_of(call.request);
  refuse_binary_records(media_type);
  throw_if_refused(call.application.archives->store.check(std::string(call.name)));
  if (media_type == "application/json") {
    return std::make_unique<JsonAppendJob>(call);
  }
  return std::make_unique<AppendJob>(call);
}

}  // namespace huff::api::handlers
