#include <algorithm>
#include <utility>

#include <api/problem.hpp>
#include <huff/huff.hpp>

#include "handlers/download_name.hpp"
#include "handlers/handlers.hpp"
#include "saving_text.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

// Describes a success.
Reply conclude(const Coding& coding, const Spool& output, std::string_view file_name) {
  const auto [operation, format, original_bytes, compressed_bytes] = coding;
  const bool is_gzip = operation == Operation::encode && format == Format::gzip;
  Reply reply{.content_type = is_gzip ? "application/gzip" : "application/octet-stream",
              .spool = &output,
              .codings = {coding},
              .original_bytes = original_bytes};
  reply.add_field("Huff-Format", name(format));
  reply.add_field("Huff-Original-Size", std::to_string(original_bytes));
  reply.add_field("Huff-Compressed-Size", std::to_string(compressed_bytes));
  if (const auto saving = report::saving_text(original_bytes, compressed_bytes)) {
    reply.add_field("Huff-Space-Saving", *saving);
  }
  if (const auto value = content_disposition(file_name, operation, format); !value.empty()) {
    reply.add_field("Content-Disposition", value);
  }
  return reply;
}

class EncodeJob final : public Job {
 public:
  EncodeJob(Application& application, EncodeOptions options)
      : format_(options.format),
        level_(takes_level(options.format) ? std::optional(options.level) : std::nullopt),
        allowance_(application.spools) {
    options.spool = &allowance_;
    encoder_ = make_encoder(options);
  }

  [[nodiscard]] bool may_block() const override { return allowance_.is_near_disk(); }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return encoding_work(format_, level_.value_or(0), payload_bytes);
  }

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
    Reply reply = conclude({Operation::encode, format_, input_bytes_, output_.size_bytes()},
                           output_, file_name);
    if (level_) {
      reply.add_field("Huff-Level", std::to_string(*level_));
    }
    return reply;
  }

 private:
  const Format format_;
  const std::optional<int> level_;
  SpoolAllowance allowance_;
  Spool output_{&allowance_};
  std::unique_ptr<Encoder> encoder_;
  std::uint64_t input_bytes_ = 0;
};

// Runs one call of a decoder, and adds the flag to its complaint about the size limit.
template <typename Step>
auto naming_the_limit(Step step) {
  try {
    return step();
  } catch (const Error& error) {
    if (error.code() != ErrorCode::too_large) {
      throw;
    }
    throw Problem(kTooLarge, std::string(error.what()) + " (--max-size)");
  }
}

class DecodeJob final : public Job {
 public:
  DecodeJob(Application& application, DecodeOptions options) : allowance_(application.spools) {
    options.spool = &allowance_;
    decoder_ = make_decoder(options);
  }

  [[nodiscard]] Payload payload() const override { return Payload::compressed; }

  [[nodiscard]] bool may_block() const override { return allowance_.is_near_disk(); }

  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return decoding_work(std::max(payload_bytes, output_.size_bytes()));
  }

  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t taken_bytes = naming_the_limit([&] { return decoder_->write(in, output_); });
    input_bytes_ += taken_bytes;
    return taken_bytes;
  }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (!naming_the_limit([&] { return decoder_->finish(output_); })) {
      return std::nullopt;
    }
    const Format format = std::exchange(decoder_, nullptr)->format();
    return conclude({Operation::decode, format, output_.size_bytes(), input_bytes_}, output_,
                    file_name);
  }

 private:
  SpoolAllowance allowance_;
  Spool output_{&allowance_};
  std::unique_ptr<Decoder> decoder_;
  std::uint64_t input_bytes_ = 0;
};

}  // namespace

Outcome encode(const Call& call) {
  const Query query(call.query, {"format", "element", "magic", "level"}, call.form_options);
  std::optional<std::string_view> format = query["format"];
  int default_level = call.application.settings.default_level;
  if (call.awaits_form) {
    // The form may yet name the format or the level that the query's other options need.
    format = !format && query["magic"] ? name(Format::postorder) : format;
    default_level = kDefaultLevel;
  }
  EncodeOptions options =
      parse_encode_options(format, query["element"], query["magic"], query["level"], default_level);
  options.level = call.application.settings.allowed_level(options.level);
  options.executor = call.executor;
  return std::make_unique<EncodeJob>(call.application, options);
}

Outcome decode(const Call& call) {
  const Query query(call.query, {"format"}, call.form_options);
  DecodeOptions options{.max_size_bytes = call.application.max_size_bytes};
  if (const auto format = query["format"]) {
    options.format = parse_format(*format);
  }
  options.executor = call.executor;
  return std::make_unique<DecodeJob>(call.application, options);
}

}  // namespace huff::api::handlers
