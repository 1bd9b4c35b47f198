#include "analysis_json.hpp"

#include <algorithm>
#include <cmath>

#include <standard/formats.hpp>

namespace huff::report {
namespace {

using Json = nlohmann::ordered_json;

double rounded(double value, int decimals) {
  const double scale = std::pow(10, decimals);
  return std::nearbyint(value * scale) / scale + 0.0;  // The sum turns -0.0 into 0.0.
}

}  // namespace

int zstd_level_for(std::optional<int> level) {
  return std::max(level.value_or(standard::kDefaultZstdLevel),
                  standard::levels(Format::zstd).least);
}

std::optional<std::uint64_t> size_in(const Analysis& analysis, Format format) {
  if (const auto index = static_cast<std::size_t>(format); index < kFormats.size()) {
    return analysis.compressed_bytes[index];
  }
  return format == Format::zstd ? analysis.zstd_bytes : std::nullopt;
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
  const auto add_format = [&](Format format) -> Json& {
    const auto size = size_in(analysis, format);
    return formats[name(format)] = {
               {"compressed_bytes", size ? Json(*size) : Json()},
               {"space_saving", size ? saving_json(analysis.original_bytes, *size) : Json()}};
  };
  std::ranges::for_each(kFormats, add_format);
  if (analysis.zstd_level) {
    add_format(Format::zstd)["level"] = *analysis.zstd_level;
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
