#include <algorithm>

#include "analysis_json.hpp"
#include "batch.hpp"
#include "commands/commands.hpp"
#include "files/paths.hpp"

namespace huff::cli {
namespace {

class Stats final : public Batch {
 public:
  Stats(const Arguments& arguments, std::optional<int> level) : Batch(arguments), level_(level) {}

 private:
  Result code(Transfer& transfer) const override {
    Analyzer analyzer(std::min(level_.value_or(kDefaultLevel), kMaxLevel), nullptr,
                      report::zstd_level_for(level_));
    for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
      analyzer.write(bytes);
    }
    const Analysis analysis = analyzer.finish();
    const std::string json = report::to_json(analysis).dump(2) + "\n";
    transfer.output().append(std::as_bytes(std::span(json)));
    return {analysis.original_bytes, report::size_in(analysis, arguments_.encode.format)};
  }

  const std::optional<int> level_;  // It may be one that only zstd or brotli has.
};

int stats(const CommandLine& line) {
  Arguments arguments(line);
  arguments.output = arguments.output.value_or(kStandardStream);
  const bool has_level = line.last_of({"--level", "--fast", "--best"}) != nullptr;
  return Stats(arguments, has_level ? std::optional(arguments.encode.level) : std::nullopt).run();
}

}  // namespace

const Command kStats = {"stats", "[FILE...]",
                        R"(Print the entropy and the size in each format, as JSON.
--format chooses the one that -v reports. Brotli is not tried.)",
                        &stats,
                        "--stdout --output --input --force --keep --recursive --quiet --verbose "
                        "--level --fast --best --threads --format"};

}  // namespace huff::cli
