#include <algorithm>

#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "analysis_json.hpp"
#include "handlers/handlers.hpp"
#include "handlers/private_reply.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

Json describe(const Totals& totals) {
  return {{"requests", totals.requests},
          {"original_bytes", totals.original_bytes},
          {"compressed_bytes", totals.compressed_bytes},
          {"space_saving", report::saving_json(totals.original_bytes, totals.compressed_bytes)}};
}

class AnalysisJob final : public Job {
 public:
  AnalysisJob(Application& application, int level, int zstd_level)
      : level_(level),
        zstd_level_(zstd_level),
        allowance_(application.spools),
        analyzer_(std::in_place, level, &allowance_, zstd_level) {}

  [[nodiscard]] bool may_block() const override { return allowance_.is_near_disk(); }

  // It encodes in every format, which takes about four times as long as the native one alone.
  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return std::max(encoding_work(Format::native, level_, 4 * payload_bytes),
                    encoding_work(Format::zstd, zstd_level_, payload_bytes));
  }

  std::size_t write(std::span<const std::byte> in) override {
    in = in.first(std::min(in.size(), kStepBytes));
    analyzer_->write(in);
    return in.size();
  }

  std::optional<Reply> finish(std::string_view /*file_name*/) override {
    const Analysis analysis = analyzer_->finish();
    analyzer_.reset();
    Reply reply = json_reply(report::to_json(analysis));
    reply.original_bytes = analysis.original_bytes;
    reply.level = level_;
    return reply;
  }

 private:
  static constexpr std::size_t kStepBytes = std::size_t{128} << 10;

  const int level_;
  const int zstd_level_;
  SpoolAllowance allowance_;
  std::optional<Analyzer> analyzer_;
};

}  // namespace

Outcome totals(const Call& call) {
  const Query no_parameters(call.query, {});
  const Metrics& counters = call.application.metrics;
  const RouteSettings& settings = call.application.settings;
  Json body = {{"version", version()},
               {"cpu", name(active_cpu())},
               {"uptime_seconds", counters.uptime().count()},
               {"default_level", settings.allowed_level(Format::native, settings.default_level)},
               {"max_size_bytes", call.application.max_size_bytes}};
  if (settings.max_level) {
    body["max_level"] = *settings.max_level;
  }
  Json formats;
  for (const Operation operation : {Operation::encode, Operation::decode}) {
    Totals sum;
    for (const Format format : standard::formats()) {
      const Totals part = counters.totals(operation, format);
      formats[name(format)][name(operation)] = describe(part);
      sum.requests += part.requests;
      sum.original_bytes += part.original_bytes;
      sum.compressed_bytes += part.compressed_bytes;
    }
    body[name(operation)] = describe(sum);
  }
  body["formats"] = std::move(formats);
  return json_reply(body);
}

Outcome analyse(const Call& call) {
  const Query query(call.query, {"level", "zstd_level"}, call.form_options);
  const auto level = query["level"] ? std::optional(parse_level(*query["level"])) : std::nullopt;
  const int zstd_level =
      parse_encode_options(name(Format::zstd), {}, {}, query["zstd_level"]).level;
  const RouteSettings& settings = call.application.settings;
  return std::make_unique<AnalysisJob>(
      call.application,
      settings.allowed_level(Format::native, level.value_or(settings.default_level)),
      settings.allowed_level(Format::zstd,
                             query["zstd_level"] ? zstd_level : report::zstd_level_for(level)));
}

}  // namespace huff::api::handlers
