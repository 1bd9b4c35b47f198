#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include <CLI/CLI.hpp>
#include <huff/options.hpp>

#include "report.hpp"

namespace huff::bench {
namespace {

// The slices that a full run adds, the size of small requests.
const std::vector<std::size_t> kSliceBytes = {256, 1024, 4096};
// Far more than the caches hold, and hundreds of segments for threads to share.
constexpr std::size_t kLargeTextBytes = std::size_t{256} << 20;
constexpr std::size_t kWholeFile = 0;

struct Settings {
  Files files;
  std::vector<std::string> sets;
  std::filesystem::path data;
  std::vector<std::size_t> sizes_bytes;
  Choice choice;
  double milliseconds = 60;
  bool is_summary = false;
};

Table measure_input(const Input& input, const Settings& settings) {
  const std::vector<Codec> codecs = codecs_for(input, settings.choice);
  if (codecs.empty()) {
    throw std::runtime_error("no codec for " + input.name + " matches --codec and --level");
  }
  return measure(input, codecs, Seconds(settings.milliseconds / 1000));
}

std::string titled(const std::string& name, std::size_t size_bytes) {
  return size_bytes == kWholeFile ? name : fmt::format("{}, {} bytes a call", name, size_bytes);
}

Input load_as(const std::string& set, const std::filesystem::path& file, std::size_t size_bytes) {
  if (set == "message") {
    return load_messages(file);
  }
  return set == "pair" ? load_pair(file) : load({file}, size_bytes);
}

// `set` is empty for files that the user named.
void run_files(const std::string& set, const Files& files, const Settings& settings) {
  const std::string title = set.empty() ? "The files" : "The " + set + " set";
  for (const std::size_t size_bytes :
       settings.sizes_bytes.empty() ? std::vector{kWholeFile} : settings.sizes_bytes) {
    std::vector<Table> tables;
    for (const std::filesystem::path& file : files) {
      const Table& table =
          tables.emplace_back(measure_input(load_as(set, file, size_bytes), settings));
      if (!settings.is_summary || files.size() == 1) {
        print_table(titled(table.input, size_bytes), table.rows);
      }
    }
    if (tables.size() > 1) {
      print_summary(titled(title, size_bytes), tables);
    }
  }
}

void run_set(const std::string& set, const Settings& settings) {
  run_files(set, files_of_set(set, settings.data), settings);
}

// Makes the choice native at these levels on the active path, as far as the user has made none.
void prefer_native(const std::vector<int>& levels, Choice& choice) {
  choice.names = choice.names.empty() ? std::vector<std::string>{"native"} : choice.names;
  choice.levels = choice.levels.empty() ? levels : choice.levels;
  choice.cpus = choice.cpus.empty() ? std::vector{std::string(name(active_cpu()))} : choice.cpus;
}

void run_threads(Settings settings) {
  prefer_native({kDefaultLevel}, settings.choice);
  const std::string set = settings.sets.empty() ? "text" : settings.sets[0];
  const Input input =
      load(settings.files.empty() ? files_of_set(set, settings.data) : settings.files,
           settings.sizes_bytes.empty() ? kLargeTextBytes : settings.sizes_bytes[0]);
  print_table(titled(input.name, input.calls_bytes[0]), measure_input(input, settings).rows);
}

void run_slices(Settings settings) {
  prefer_native({0, 1, kDefaultLevel}, settings.choice);
  settings.is_summary = true;
  settings.sizes_bytes = kSliceBytes;
  run_set("huffman", settings);
  run_set("text", settings);
}

void run(const Settings& settings) {
  if (settings.choice.threads > 1) {
    run_threads(settings);
  } else if (!settings.files.empty()) {
    run_files("", settings.files, settings);
  } else {
    for (const std::string& set : settings.sets.empty() ? kSetNames : settings.sets) {
      run_set(set, settings);
    }
    if (settings.sets.empty() && settings.sizes_bytes.empty()) {
      run_slices(settings);
    }
  }
}

void add_options(CLI::App& app, Settings& settings) {
  const auto add_list = [&](const char* flag, auto& list, const char* help) {
    return app.add_option(flag, list, help)->delimiter(',')->allow_extra_args(false);
  };
  std::vector<std::string> cpus;
  for (const Cpu cpu : supported_cpus()) {
    cpus.emplace_back(name(cpu));
  }
  Choice& choice = settings.choice;
  auto* const files = app.add_option("FILE", settings.files)->check(CLI::ExistingFile);
  add_list("--set", settings.sets, "Only these sets")
      ->check(CLI::IsMember(kSetNames))
      ->excludes(files);
  app.add_option("--data", settings.data, "The folder of the sets")->envname("HUFF_TEST_DATA");
  add_list("--codec", choice.names, "Only codecs whose name starts so, and their peers");
  add_list("--level", choice.levels, "Only these levels")->check(CLI::Range(0, kMaxLevel));
  add_list("--cpu", choice.cpus, "Only these paths of native")->check(CLI::IsMember(cpus));
  app.add_option("--peer", choice.peer, "Take all ratios to this codec");
  add_list("--size", settings.sizes_bytes, "Bytes a call: files are cut or repeated to it")
      ->transform(CLI::AsSizeValue(false));
  app.add_option("--threads", choice.threads,
                 "Only this many threads against one, on the text set or the files, joined and "
                 "repeated to 256 MiB or --size")
      ->check(CLI::Range(2, 1024));
  app.add_option("--time", settings.milliseconds, "Milliseconds for each figure")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  app.add_flag("--summary", settings.is_summary, "Print only the means and the worst files");
}

}  // namespace
}  // namespace huff::bench

int main(int argc, char** argv) try {
  huff::bench::Settings settings;
  CLI::App app(
      "Times one-shot calls beside their peers, and verifies each round trip.\n"
      "Without FILE or --set: every set, then slices of two of them. Lists take commas.");
  huff::bench::add_options(app, settings);
  CLI11_PARSE(app, argc, argv);
  huff::bench::run(settings);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "huff_bench: %s\n", error.what());
  return 1;
}
