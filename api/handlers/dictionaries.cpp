#include <api/problem.hpp>
#include <api/text.hpp>
#include <standard/trainer.hpp>

#include "download_name.hpp"
#include "handlers/handlers.hpp"
#include "handlers/private_reply.hpp"
#include "quantities.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

constexpr std::string_view kSuffix = ".dict";

class TrainingJob final : public Job {
 public:
  TrainingJob(Application& application, std::size_t size_bytes)
      : allowance_(application.spools),
        trainer_(std::in_place,
                 standard::Trainer::Options{.size_bytes = size_bytes, .spool = &allowance_}) {}

  [[nodiscard]] Work work(std::uint64_t /*payload_bytes*/) const override { return Work::slow; }

  std::size_t write(std::span<const std::byte> in) override {
    const std::size_t taken_bytes = trainer_->write(in, output_);
    input_bytes_ += taken_bytes;
    return taken_bytes;
  }

  std::optional<Reply> finish(std::string_view file_name) override {
    if (!trainer_->finish(output_)) {
      return std::nullopt;
    }
    trainer_.reset();  // A slow download must not hold the samples.
    Reply reply{.content_type = kBinaryType, .spool = &output_, .original_bytes = input_bytes_};
    reply.add_field("Content-Disposition", content_disposition(file_name, kSuffix));
    return reply;
  }

 private:
  SpoolAllowance allowance_;
  Spool output_{&allowance_};
  std::optional<standard::Trainer> trainer_;
  std::uint64_t input_bytes_ = 0;
};

Reply listing_of(const Dictionaries& all) {
  Json rows = Json::array();
  for (const auto& [name, entry] : all.entries()) {
    rows.push_back({{"name", name},
                    {"id", entry->dictionary.id()},
                    {"size_bytes", entry->dictionary.bytes().size()}});
  }
  return json_reply({{"dictionaries", rows}});
}

}  // namespace

Outcome train(const Call& call) {
  const Query query(call.query, {"size"}, call.form_options);
  const auto size = query["size"];
  const auto size_bytes = size ? report::parse_size(*size) : standard::Trainer::kDefaultBytes;
  if (!size_bytes) {
    throw Problem(kBadParameter,
                  "unknown size " + excerpt(*size) + "; give one such as 4096 or 64KiB");
  }
  return std::make_unique<TrainingJob>(call.application, *size_bytes);
}

Outcome dictionaries(const Call& call) {
  const Query no_parameters(call.query, {});
  const std::shared_ptr<const Dictionaries> all = call.application.dictionaries.get();
  if (call.name.empty()) {
    return listing_of(*all);
  }
  const Dictionaries::Held entry = all->find(call.name);
  if (entry == nullptr) {
    throw Problem(kNotFound, "there is no dictionary " + excerpt(call.name) +
                                 "; GET /dictionaries lists the valid names");
  }
  Reply reply{.content_type = kBinaryType,
              .shared_text = as_text(entry->dictionary.bytes()),
              .owner = entry,
              .etag = entry->etag};
  // It holds parts of its samples, and its name may come to mean another file.
  reply.add_field("Cache-Control", "private, no-cache");
  reply.add_field("X-Content-Type-Options", "nosniff");
  reply.add_field("Content-Disposition", content_disposition(entry->name, kSuffix));
  return reply;
}

}  // namespace huff::api::handlers
