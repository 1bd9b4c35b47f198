#include <algorithm>

#include <huff/huff.hpp>
#include <nlohmann/json.hpp>

#include "analysis_json.hpp"
#include "handlers/handlers.hpp"
#include "target.hpp"

namespace huff::api::handlers {
namespace {

using Json = nlohmann::ordered_json;

Reply json_reply(const Json& body) {
  Reply reply{.content_type = "application/json", .text = body.dump() + '\n'};
  reply.add_field("Cache-Control", "no-store");
  return reply;
}

Json describe(const Totals& totals) {
  return {{"requests", totals.requests},
          {"original_bytes", totals.original_bytes},
          {"compressed_bytes", totals.compressed_bytes},
          {"space_saving", report::saving_json(totals.original_bytes, totals.compressed_bytes)}};
}

class AnalysisJob final : public Job {
 public:
  AnalysisJob(Application& application, int level)
      : level_(level), allowance_(application.spools), analyzer_(level, &allowance_) {}

  [[nodiscard]] bool may_block() const override { return allowance_.is_near_disk(); }

  // It encodes in every format, which takes about four times as long as the native one alone.
  [[nodiscard]] Work work(std::uint64_t payload_bytes) const override {
    return encoding_work(Format::native, level_, 4 * payload_bytes);
  }

  std::size_t write(std::span<const std::byte> in) override {
    const auto step = in.first(std::min(in.size(), kStepBytes));
    analyzer_.write(step);
    return step.size();
  }

  std::optional<Reply> finish(std::string_view /*file_name*/) override {
    const Analysis analysis = analyzer_.finish();
    Reply reply = json_reply(report::to_json(analysis));
    reply.original_bytes = analysis.original_bytes;
    reply.add_field("Huff-Level", std::to_string(level_));
    return reply;
  }

 private:
  static constexpr std::size_t kStepBytes = std::size_t{256} << 10;

  const int level_;
  SpoolAllowance allowance_;
  Analyzer analyzer_;
};

}  // namespace

Outcome totals(const Call& call) {
  const Query no_parameters(call.query, {});
  const Metrics& counters = call.application.metrics;
  Json body = {{"version", version()},
               {"cpu", name(active_cpu())},
               {"uptime_seconds", counters.uptime().count()}};
  Json formats;
  for (const Operation operation : {Operation::encode, Operation::decode}) {
    Totals sum;
    for (const Format format : kFormats) {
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
  const Query query(call.query, {"level"}, call.form_options);
  const auto level = query["level"];
  const RouteSettings& settings = call.application.settings;
  return std::make_unique<AnalysisJob>(
      call.application,
      settings.allowed_level(level ? parse_level(*level) : settings.default_level));
}

}  // namespace huff::api::handlers
