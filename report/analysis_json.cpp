#include "analysis_json.hpp"

#include <cmath>
#include <string>

namespace huff::report {
namespace {

using Json = nlohmann::ordered_json;

double rounded(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::nearbyint(value * scale) / scale + 0.0;  // The sum turns -0.0 into 0.0.
}

}  // namespace

Json size_json(std::uint64_t original_bytes, std::optional<std::uint64_t> compressed_bytes) {
  if (!compressed_bytes) {
    return {{"compressed_bytes", nullptr}, {"space_saving", nullptr}};
  }
  return {{"compressed_bytes", *compressed_bytes},
          {"space_saving", saving_json(original_bytes, *compressed_bytes)}};
}

Json saving_json(std::uint64_t original_bytes, std::uint64_t compressed_bytes) {
  const auto saving = space_saving(original_bytes, compressed_bytes);
  return saving ? Json(rounded(*saving, 2)) : Json(nullptr);
}

Json to_json(const Analysis& analysis) {
  Json symbols = Json::array();
  for (const SymbolCode& symbol : analysis.symbols) {
    symbols.push_back({{"byte", symbol.byte}, {"count", symbol.count}, {"code", symbol.code}});
  }
  Json formats;
  for (std::size_t i = 0; i < kFormats.size(); ++i) {
    formats[std::string(name(kFormats[i]))] =
        size_json(analysis.original_bytes, analysis.compressed_bytes[i]);
  }
  Json models = Json::array();
  for (const ModelShare& share : analysis.models) {
    models.push_back({{"model", share.model},
                      {"original_bytes", share.content_bytes},
                      {"compressed_bytes", share.coded_bytes}});
  }
  return {{"original_bytes", analysis.original_bytes},
          {"entropy_bits_per_byte", rounded(analysis.entropy_bits_per_byte, 4)},
          {"mean_code_bits", rounded(analysis.mean_code_bits, 4)},
          {"symbols", std::move(symbols)},
          {"formats", std::move(formats)},
          {"models", std::move(models)}};
}

}  // namespace huff::report
