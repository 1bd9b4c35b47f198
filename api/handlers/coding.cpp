#include <algorithm>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <huff/huff.hpp>
#include <standard/formats.hpp>
#include <standard/unwrapper.hpp>

#include "download_name.hpp"
#include "handlers/dictionary_choice.hpp"
#include "handlers/handlers.hpp"
#include "saving_text.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

std::string_view content_type_of(const Coding& coding) {
  if (coding.operation == Operation::encode && coding.format == Format::gzip) {
    return "application/gzip";
  }
  const bool is_zstd = coding.operation == Operation::encode && coding.format == Format::zstd;
  return is_zstd ? "application/zstd" : kBinaryType;
}

// Describes a success.
Reply conclude(const Coding& coding, const Spool& output, std::string_view file_name) {
  const auto [operation, format, original_bytes, compressed_bytes] = coding;
  Reply reply{.content_type = content_type_of(coding),
              .spool = &output,
              .codings = {coding},
              .original_bytes = original_bytes};
  reply.add_field("Huff-Format", name(format));
  reply.add_field("Huff-Original-Size", std::to_string(original_bytes));
  reply.add_field("Huff-Compressed-Size", std::to_string(compressed_bytes));
  if (const auto saving = report::saving_text(original_bytes, compressed_bytes)) {
    reply.add_field("Huff-Space-Saving", *saving);
  }
  reply.add_field("Content-Disposition", content_disposition(file_name, operation, format));
  return reply;
}

// Without a checksum, damage can decode to other bytes with no error.
void describe_checksum(Reply& reply, bool is_verified) {
  reply.add_field("Huff-Checksum", is_verified ? "verified" : "none");
}

class EncodeJob final : public Job {
 public:
  EncodeJob(Application& application, EncodeOptions options, DictionaryChoice dictionary)
      : dictionary_(std::move(dictionary)),
        unprepared_bytes_(dictionary_.unprepared_bytes(options)),
        options_(options),
        allowance_(application.spools) {
    options.spool = &allowance_;
    options.dictionary = dictionary_.named();
    encoder_ = make_encoder(options);
  }

  [[nodiscard]] bool may_block() const override { return allowance_.is_near_disk(); }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return encoding_work(options_.format, options_.level,
                         std::max(payload_bytes, unprepared_bytes_));
  }

  [[nodiscard]] std::uint64_t stored_input_bytes() const override { return unprepared_bytes_; }

  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t taken_bytes = encoder_->write(in, output_);
    input_bytes_ += taken_bytes;
    return taken_bytes;
  }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (!encoder_->finish(output_)) {
      return std::nullopt;
    }
    encoder_.reset();  // A slow download must not hold the spooled input of a two-pass format.
    Reply reply = conclude({Operation::encode, options_.format, input_bytes_, output_.size_bytes()},
                           output_, file_name);
    if (takes_level(options_.format)) {
      reply.level = options_.level;
    }
    if (input_bytes_ >= kSurelySearchedBytes) {
      dictionary_.note_prepared(options_);
    }
    dictionary_.describe(reply);
    return reply;
  }

 private:
  // An encoder may store a shorter input without a look at the dictionary.
  static constexpr std::uint64_t kSurelySearchedBytes = 64;

  const DictionaryChoice dictionary_;
  const std::uint64_t unprepared_bytes_;
  const EncodeOptions options_;
  SpoolAllowance allowance_;
  Spool output_{&allowance_};
  std::unique_ptr<Encoder> encoder_;
  std::uint64_t input_bytes_ = 0;
};

// A decoder with all that it refers to.
struct PayloadDecoder {
  PayloadDecoder(Application& application, DecodeOptions options, DictionaryChoice choice)
      : dictionary(std::move(choice)), allowance(application.spools) {
    options.max_size_bytes = application.max_size_bytes;
    options.spool = &allowance;
    decoder = make_decoder(dictionary.added_to(options));
  }

  DictionaryChoice dictionary;
  SpoolAllowance allowance;
  std::unique_ptr<Decoder> decoder;
};

class DecodeJob final : public Job {
 public:
  DecodeJob(Application& application, const DecodeOptions& options, DictionaryChoice dictionary)
      : format_(options.format), source_(application, options, std::move(dictionary)) {}

  [[nodiscard]] Payload payload() const override { return Payload::compressed; }

  [[nodiscard]] bool may_block() const override { return source_.allowance.is_near_disk(); }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return decoding_work(std::max(payload_bytes, output_.size_bytes()), format_);
  }

  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t taken_bytes = source_.decoder->write(in, output_);
    input_bytes_ += taken_bytes;
    return taken_bytes;
  }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (!source_.decoder->finish(output_)) {
      return std::nullopt;
    }
    const std::unique_ptr<Decoder> decoder = std::move(source_.decoder);
    Reply reply =
        conclude({Operation::decode, decoder->format(), output_.size_bytes(), input_bytes_},
                 output_, file_name);
    source_.dictionary.describe(reply);
    describe_checksum(reply, decoder->is_verified());
    return reply;
  }

 private:
  const std::optional<Format> format_;
  PayloadDecoder source_;
  Spool output_{&source_.allowance};
  std::uint64_t input_bytes_ = 0;
};

// Decodes the payload on its way to an encoding. It counts as both operations.
class ConvertJob final : public Job {
 public:
  ConvertJob(Application& application, const DecodeOptions& options,
             std::unique_ptr<EncodeJob> encoding)
      : encoding_(std::move(encoding)),
        source_(std::in_place, application, options, DictionaryChoice(application, std::nullopt)),
        unwrapper_(std::in_place, *source_->decoder, &source_->allowance, *encoding_) {}

  [[nodiscard]] Payload payload() const override { return Payload::compressed; }

  [[nodiscard]] bool may_block() const override {
    return (source_ && source_->allowance.is_near_disk()) || encoding_->may_block();
  }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    const std::uint64_t size_bytes =
        unwrapper_ ? unwrapper_->decoded_bytes() : decoding_.original_bytes;
    return std::max(Work::moderate, encoding_->work(std::max(payload_bytes, size_bytes)));
  }

  [[nodiscard]] std::uint64_t stored_input_bytes() const override {
    return encoding_->stored_input_bytes();
  }

  std::size_t write(std::span<const std::byte> in) override { return unwrapper_->write(in); }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (unwrapper_) {
      if (unwrapper_->finish()) {
        decoding_ = {Operation::decode, source_->decoder->format(), unwrapper_->decoded_bytes(),
                     unwrapper_->taken_bytes()};
        is_verified_ = source_->decoder->is_verified();
        unwrapper_.reset();
        source_.reset();
      }
      return std::nullopt;
    }
    std::optional<Reply> reply = encoding_->finish(without_any_suffix(file_name));
    if (reply) {
      reply->codings.push_back(decoding_);
      describe_checksum(*reply, is_verified_);
    }
    return reply;
  }

 private:
  const std::unique_ptr<EncodeJob> encoding_;
  // These two end with the decoding, so that a slow download holds no window.
  std::optional<PayloadDecoder> source_;
  std::optional<standard::Unwrapper> unwrapper_;
  Coding decoding_{};
  bool is_verified_ = false;
};

EncodeOptions encode_options_of(const Call& call, const Query& query) {
  const RouteSettings& settings = call.application.settings;
  std::optional<std::string_view> format = query["format"];
  // A dictionary needs matches.
  int default_level = std::max(settings.default_level, query["dictionary"] ? 1 : 0);
  if (call.awaits_form) {
    // The form may yet name the format or the level that the query's other options need.
    format = !format && query["magic"] ? name(Format::postorder) : format;
    default_level = kDefaultLevel;
  }
  EncodeOptions options =
      parse_encode_options(format, query["element"], query["magic"], query["level"], default_level);
  options.level = settings.allowed_level(options.format, options.level);
  options.executor = call.runner;
  if (!query["from"] && call.request.content_encoding.empty()) {
    options.size_hint_bytes = call.request.content_length;
  }
  return options;
}

// "auto" goes by the magic.
DecodeOptions decode_options_of(std::optional<std::string_view> format) {
  if (!format || equals_ignoring_case(*format, "auto")) {
    return {};
  }
  return {.format = parse_format(*format)};
}

}  // namespace

Outcome encode(const Call& call) {
  const Query query(call.query, {"format", "element", "magic", "level", "from", "dictionary"},
                    call.form_options);
  auto job = std::make_unique<EncodeJob>(call.application, encode_options_of(call, query),
                                         DictionaryChoice(call.application, query["dictionary"]));
  if (!query["from"]) {
    return job;
  }
  return std::make_unique<ConvertJob>(call.application, decode_options_of(query["from"]),
                                      std::move(job));
}

Outcome decode(const Call& call) {
  const Query query(call.query, {"format", "dictionary"}, call.form_options);
  DecodeOptions options = decode_options_of(query["format"]);
  options.executor = call.runner;
  return std::make_unique<DecodeJob>(call.application, options,
                                     DictionaryChoice(call.application, query["dictionary"]));
}

}  // namespace huff::api::handlers
