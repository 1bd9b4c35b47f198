#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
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
};

// Analyses a stream in constant memory.
class Analyzer {
 public:
  Analyzer();
  // `spool` is as in EncodeOptions.
  explicit Analyzer(int level, SpoolAllowance* spool = nullptr);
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

// In release 0.1, Analysis had five members. With this macro, which find_package(huff 0.1) defines,
// a structured binding takes those five.
#ifdef HUFF_ANALYSIS_OF_0_1
namespace huff {
template <std::size_t kIndex, typename T>
requires std::is_same_v<std::remove_cvref_t<T>, Analysis>
auto&& get(T&& analysis) {
  auto& member = std::get<kIndex>(std::tie(analysis.original_bytes, analysis.entropy_bits_per_byte,
                                           analysis.mean_code_bits, analysis.symbols,
                                           analysis.compressed_bytes));
  if constexpr (std::is_lvalue_reference_v<T>) {
    return member;
  } else {
    return std::move(member);
  }
}
}  // namespace huff

template <>
struct std::tuple_size<huff::Analysis> : std::integral_constant<std::size_t, 5> {};

template <std::size_t kIndex>
struct std::tuple_element<kIndex, huff::Analysis>
    : std::remove_reference<decltype(huff::get<kIndex>(huff::Analysis{}))> {};
#endif
