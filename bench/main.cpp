#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include <CLI/CLI.hpp>

#include "report.hpp"

namespace huff::bench {
namespace {

// A file that no codec shrinks below this is only stored, and would flatter the mean.
constexpr double kIncompressibleRatio = 0.99;

struct Settings {
  std::vector<std::string> files;
  std::vector<std::string> codecs;
  std::size_t size_bytes = 0;
  int rounds = 9;
};

// With `size_bytes`, a longer file is cut into calls of that size and a shorter one is repeated.
Input load(const std::filesystem::path& path, std::size_t size_bytes) {
  const std::size_t file_bytes = std::filesystem::file_size(path);
  std::vector<std::byte> bytes(std::max(file_bytes, size_bytes));
  std::ifstream file(path, std::ios::binary);
  if (file_bytes == 0 ||
      !file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(file_bytes))) {
    throw std::runtime_error(path.string() + " is empty or unreadable");
  }
  for (std::size_t i = file_bytes; i < bytes.size(); ++i) {
    bytes[i] = bytes[i - file_bytes];
  }
  return {path.filename(), std::move(bytes), size_bytes == 0 ? file_bytes : size_bytes};
}

void run(const Settings& settings) {
  std::vector<Codec> codecs = all_codecs();
  std::erase_if(codecs, [&](const Codec& codec) {
    return !settings.codecs.empty() &&
           std::none_of(settings.codecs.begin(), settings.codecs.end(),
                        [&](const std::string& start) { return codec.name.starts_with(start); });
  });
  if (codecs.empty()) {
    throw std::runtime_error("--codec matches no codec");
  }

  std::vector<Results> compressible;
  for (const std::string& file : settings.files) {
    const Input input = load(file, settings.size_bytes);
    const Results results = measure(input, codecs, settings.rounds);
    print_table(fmt::format("{}, {} bytes a call", input.name, input.piece_bytes), codecs, results);
    if (std::any_of(results.begin(), results.end(), [](const auto& entry) {
          return entry.second.size_ratio < kIncompressibleRatio;
        })) {
      compressible.push_back(results);
    }
  }
  if (compressible.size() > 1) {
    print_table(fmt::format("Geometric mean of the {} compressible files", compressible.size()),
                codecs, geometric_mean(compressible));
  }
}

}  // namespace
}  // namespace huff::bench

int main(int argc, char** argv) try {
  huff::bench::Settings settings;
  CLI::App app("Times one-shot calls on one core beside their peers, and verifies round trips.");
  app.add_option("FILE", settings.files)->required()->check(CLI::ExistingFile);
  app.add_option("--codec", settings.codecs, "Only codecs whose name starts so; a list with commas")
      ->delimiter(',')
      ->allow_extra_args(false);
  app.add_option("--size", settings.size_bytes, "Bytes a call: files are cut or repeated to it")
      ->transform(CLI::AsSizeValue(false));
  app.add_option("--rounds", settings.rounds, "Timed rounds, of which the best counts")
      ->check(CLI::PositiveNumber);
  CLI11_PARSE(app, argc, argv);
  huff::bench::run(settings);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "huff_bench: %s\n", error.what());
  return 1;
}
