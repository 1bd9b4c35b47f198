#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <grep/searcher.hpp>

#include "support/inputs.hpp"

// The search, and the plain scan that it must agree with.
namespace huff::test {

class BytesInput final : public grep::Input {
 public:
  explicit BytesInput(const Bytes& file, Holds holds = Holds::anything)
      : grep::Input("file", holds), file_(file) {}

  std::size_t read_some(std::uint64_t offset_bytes, std::span<std::byte> out) override;

  std::uint64_t read_bytes = 0;

 private:
  const Bytes& file_;
};

// Writes each line as grep -n does, but with nothing between the groups.
class Transcript final : public grep::Receiver {
 public:
  void begin(const std::string& /*name*/) override {}
  void take(std::string_view text, std::uint64_t first_number, bool is_selected) override;
  void trouble(const std::string& message) override { troubles.push_back(message); }
  void end(const grep::Outcome& /*outcome*/) override {}

  std::string lines;
  std::vector<std::string> troubles;
};

// It always asks for numbers.
Transcript searched(const Bytes& file, const grep::Query& query, grep::SearchOptions options = {},
                    const grep::Part& part = {});

// The lines of that transcript, from a look at each line of `text` in turn.
std::string scanned(std::string_view text, const grep::Query& query,
                    const grep::SearchOptions& options = {}, const grep::Part& part = {});

}  // namespace huff::test
