#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include <huff/stream.hpp>

namespace huff::standard {

// Makes a dictionary in zstd's format from samples, with libzstd's trainer. The same samples give
// the same dictionary.
//
// It is a Coder whose input is the samples and whose output is the dictionary. Its memory is
// bounded whatever their amount: it keeps a random choice of them, 8 to 16 MiB by the dictionary's
// size, and of each the first 128 KiB. A call of finish() takes a few tenths of a second, and
// throws `bad_parameter` if the samples are too few.
class Trainer final : public Coder {
 public:
  static constexpr std::size_t kDefaultBytes = std::size_t{64} << 10;
  static constexpr std::size_t kMinBytes = 256;
  static constexpr std::size_t kMaxBytes = std::size_t{4} << 20;

  struct Options {
    // The most that the dictionary may take. Outside the limits above it is a `bad_parameter`.
    std::size_t size_bytes = kDefaultBytes;
    // Whether a line feed ends a sample, and is no part of it.
    bool by_lines = true;
    // The samples count against its budgets. Null means plain memory.
    SpoolAllowance* spool = nullptr;
  };

  explicit Trainer(const Options& options);
  ~Trainer() override;

  std::size_t write(std::span<const std::byte> in, Sink& out) override;
  // Call it at the end of each file. An empty sample is left out.
  void end_sample();
  bool finish(Sink& out) override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace huff::standard
