#include "survey.hpp"

#include <algorithm>

#include <standard/formats.hpp>

#include "analysis_json.hpp"

namespace huff::report {

int Survey::zstd_level_for(std::optional<int> level) {
  return std::max(level.value_or(standard::kDefaultZstdLevel),
                  standard::levels(Format::zstd).least);
}

Survey::Survey(int level, int zstd_level, SpoolAllowance* spool)
    : zstd_level_(zstd_level),
      analyzer_(level, spool),
      zstd_(make_encoder({.format = Format::zstd, .spool = spool, .level = zstd_level})) {}

std::size_t Survey::write(std::span<const std::byte> in) {
  const std::size_t taken_bytes = zstd_->write(in, *this);
  analyzer_.write(in.first(taken_bytes));
  return taken_bytes;
}

bool Survey::finish() {
  if (!zstd_->finish(*this)) {
    return false;
  }
  zstd_.reset();
  analysis_ = analyzer_.finish();
  return true;
}

nlohmann::ordered_json Survey::json() const {
  auto result = to_json(analysis_);
  auto& zstd = result["formats"]["zstd"] = size_json(original_bytes(), zstd_bytes_);
  zstd["level"] = zstd_level_;
  return result;
}

std::optional<std::uint64_t> Survey::compressed_bytes(Format format) const {
  const auto index = static_cast<std::size_t>(format);
  if (index < kFormats.size()) {
    return analysis_.compressed_bytes[index];
  }
  return format == Format::zstd ? std::optional(zstd_bytes_) : std::nullopt;
}

std::byte* Survey::reserve(std::size_t size_bytes) {
  reserved_ = std::make_unique_for_overwrite<std::byte[]>(size_bytes);
  return reserved_.get();
}

void Survey::commit(std::size_t size_bytes) {
  reserved_.reset();
  zstd_bytes_ += size_bytes;
}

}  // namespace huff::report
