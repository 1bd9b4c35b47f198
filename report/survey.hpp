#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <nlohmann/json.hpp>

#include <huff/analysis.hpp>
#include <huff/stream.hpp>

namespace huff::report {

// What POST /stats and `huff stats` find out: the library's analysis, and zstd's size beside it.
class Survey final : private Sink {
 public:
  // zstd's level for a user who named `level`, or none: the one that an encode would then use.
  static int zstd_level_for(std::optional<int> level);

  // `level` is that of native and gzip. `spool` is as in EncodeOptions.
  Survey(int level, int zstd_level, SpoolAllowance* spool = nullptr);

  // As on Coder: bounded work, and finish() is called until it returns true.
  [[nodiscard]] std::size_t write(std::span<const std::byte> in);
  [[nodiscard]] bool finish();

  // The rest are valid once it has.
  [[nodiscard]] nlohmann::ordered_json json() const;
  [[nodiscard]] std::uint64_t original_bytes() const { return analysis_.original_bytes; }
  // Unset for brotli, which is too slow to try, and for a format that cannot hold the input.
  [[nodiscard]] std::optional<std::uint64_t> compressed_bytes(Format format) const;

 private:
  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;

  const int zstd_level_;
  Analyzer analyzer_;
  Analysis analysis_;
  std::unique_ptr<Encoder> zstd_;
  std::unique_ptr<std::byte[]> reserved_;
  std::uint64_t zstd_bytes_ = 0;
};

}  // namespace huff::report
