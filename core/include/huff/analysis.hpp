#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <huff/options.hpp>

namespace huff {

struct SymbolCode {
  std::uint8_t byte;
  std::uint64_t count;
  std::string code;  // '0' and '1', root first, in the classic tree over the plain counts.
};

// What one model of the native format coded.
struct ModelShare {
  std::string model;  // Such as "stored", "run", "huffman", "planes" or "matches".
  std::uint64_t content_bytes = 0;
  std::uint64_t coded_bytes = 0;  // Without the headers of blocks, segments and streams.
};

struct Analysis {
  std::uint64_t original_bytes = 0;
  double entropy_bits_per_byte = 0;
  double mean_code_bits = 0;
  std::vector<SymbolCode> symbols;  // Those that occur, by byte value.
  // The exact encoded size at the analyzer's level, in the order of kFormats. Unset where the
  // format cannot hold the input.
  std::array<std::optional<std::uint64_t>, kFormats.size()> compressed_bytes;
  std::vector<ModelShare> models;  // Those in use, the one with most content first.
  std::optional<int> zstd_level;   // As the analyzer was given it.
  std::optional<std::uint64_t> zstd_bytes;
};

// Analyses a stream in constant memory.
class Analyzer {
 public:
  // `spool` is as in EncodeOptions. `zstd_level` is for a program that has that format.
  explicit Analyzer(int level = kDefaultLevel, SpoolAllowance* spool = nullptr,
                    std::optional<int> zstd_level = std::nullopt);
  ~Analyzer();

  // Takes all of `in`; the work is proportional to its size.
  void write(std::span<const std::byte> in);
  // Call once, after the last write.
  Analysis finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// 100 (1 - compressed / original): negative if the data grew, unset if the original is empty.
std::optional<double> space_saving(std::uint64_t original_bytes, std::uint64_t compressed_bytes);

}  // namespace huff
