#include "codecs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

#include <huff/huff.hpp>

#include "peers/peers.hpp"

namespace huff::bench {
namespace {

const std::vector<int> kNativeLevels = {0, 1, 3, 9};
const std::vector<int> kDictionaryLevels = {1, 3, 9};
const std::vector<int> kGzipLevels = {0, 1, 6};
// Unless paths are named, higher levels run on the active path only.
constexpr int kMaxLevelOnEveryPath = 1;

// The size of an array's elements, by a part of its file's name.
constexpr std::pair<std::string_view, std::size_t> kElementBytes[] = {
    {"f64", 8}, {"i64", 8}, {"f32", 4},  {"i32", 4},
    {"f16", 2}, {"i16", 2}, {".rgb", 3}, {".i8", 1}};

template <typename T>
bool contains(const std::vector<T>& list, const T& item) {
  return std::ranges::find(list, item) != list.end();
}

std::string at_level(std::string_view codec, int level) {
  return fmt::format("{}-{}", codec, level);
}

Calls own(Format format, int level, unsigned threads = 1,
          const std::shared_ptr<const Dictionary>& dictionary = nullptr) {
  return {
      [=](In in, Out out) {
        return encode(
            in, out,
            {.format = format, .level = level, .threads = threads, .dictionary = dictionary.get()});
      },
      [=](In in, Out out) {
        return decode(in, out,
                      {.format = format, .threads = threads, .dictionary = dictionary.get()});
      }};
}

void add_native(int level, const Choice& choice, std::vector<Codec>& codecs) {
  const std::string codec = at_level("native", level);
  const std::string peer = level == 0 ? "huff0" : at_level("zstd", level);
  const std::vector<Cpu> cpus = supported_cpus();
  for (auto cpu = cpus.rbegin(); cpu != cpus.rend(); ++cpu) {
    const bool is_active = *cpu == active_cpu();
    if (choice.cpus.empty() ? is_active || level <= kMaxLevelOnEveryPath
                            : contains(choice.cpus, std::string(name(*cpu)))) {
      codecs.push_back({is_active ? codec : fmt::format("{}-{}", codec, name(*cpu)), level, peer,
                        own(Format::native, level), *cpu});
    }
  }
  if (choice.threads > 1) {
    codecs.push_back({fmt::format("{}-T{}", codec, choice.threads), level, codec,
                      own(Format::native, level, choice.threads)});
  }
  codecs.push_back({peer, level, "", level == 0 ? huff0() : zstd(level)});
  if (level == 1 || level == kMaxLevel) {
    codecs.push_back({at_level("lz4", level), level, peer, lz4(level)});
  }
}

void add_gzip(int level, std::vector<Codec>& codecs) {
  const std::string peer = level == 0 ? "zlib-huffman" : at_level("zlib", level);
  codecs.push_back({at_level("gzip", level), level, peer, own(Format::gzip, level)});
  if (level == 0) {
    for (const Format format : {Format::postorder, Format::preorder, Format::counts}) {
      codecs.push_back({std::string(name(format)), level, peer, own(format, level)});
    }
  }
  codecs.push_back({peer, level, "", zlib(level)});
  if (level != 0) {
    codecs.push_back({at_level("libdeflate", level), level, peer, libdeflate(level)});
  }
  // ISA-L's levels end at 3, which stands beside zlib's usual one.
  if (level == 1 || level == 6) {
    const int its_level = std::min(level, 3);
    codecs.push_back({at_level("isal", its_level), level, peer, isal(its_level)});
  }
}

void add_specialists(const Input& input, std::vector<Codec>& codecs) {
  if (input.has_archivers) {
    codecs.push_back({"zstd-15", kMaxLevel, "zstd-3", zstd(15)});
    codecs.push_back({"zstd-19", kMaxLevel, "zstd-3", zstd(19)});
    codecs.push_back({"xz-9", kMaxLevel, "zstd-3", xz()});
    codecs.push_back({"bzip3", kMaxLevel, "zstd-3", bzip3()});
  }
  std::size_t element_bytes = 0;
  for (const auto& [part, size_bytes] : kElementBytes) {
    element_bytes = input.name.find(part) == std::string::npos ? element_bytes : size_bytes;
  }
  if (const std::optional<Audio> audio = find_audio(input.bytes)) {
    element_bytes = std::size_t{audio->channels} * audio->sample_bytes;
    if (input.calls_bytes.size() == 1) {
      codecs.push_back({"flac-0", 1, "zstd-1", flac(*audio)});
    }
  }
  if (element_bytes != 0) {
    // The first is the default of numcodecs.
    codecs.push_back({"blosc-lz4-5", 1, "zstd-1", blosc("lz4", 5, element_bytes)});
    codecs.push_back({"blosc-zstd-1", 1, "zstd-1", blosc("zstd", 1, element_bytes)});
  }
}

// Both sides prepare the dictionary once.
void add_with_dictionary(In bytes, const std::vector<int>& levels, std::vector<Codec>& codecs) {
  const auto dictionary = std::make_shared<Dictionary>(bytes);
  for (const int level : levels) {
    const std::string peer = at_level("zstd", level);
    codecs.push_back(
        {at_level("native", level), level, peer, own(Format::native, level, 1, dictionary)});
    codecs.push_back({peer, level, "", zstd(level, bytes)});
  }
}

std::vector<Codec> all_codecs(const Input& input, const Choice& choice) {
  std::vector<Codec> codecs;
  if (!input.dictionary.empty()) {
    add_with_dictionary(input.dictionary, choice.levels.empty() ? kDictionaryLevels : choice.levels,
                        codecs);
    return codecs;
  }
  const auto with_chosen = [&](const std::vector<int>& usual) {
    std::set<int> levels(usual.begin(), usual.end());
    levels.insert(choice.levels.begin(), choice.levels.end());
    return levels;
  };
  for (const int level : with_chosen(kNativeLevels)) {
    add_native(level, choice, codecs);
  }
  for (const int level : with_chosen(kGzipLevels)) {
    add_gzip(level, codecs);
  }
  add_specialists(input, codecs);
  return codecs;
}

bool is_chosen(const Codec& codec, const Choice& choice) {
  const auto starts_name = [&](const std::string& start) { return codec.name.starts_with(start); };
  return (choice.levels.empty() || contains(choice.levels, codec.level)) &&
         (choice.names.empty() || std::ranges::any_of(choice.names, starts_name));
}

}  // namespace

std::vector<Codec> codecs_for(const Input& input, const Choice& choice) {
  std::vector<Codec> codecs = all_codecs(input, choice);
  std::set<std::string> wanted;
  for (Codec& codec : codecs) {
    if (!choice.peer.empty()) {
      codec.peer = codec.name == choice.peer ? "" : choice.peer;
    }
    if (is_chosen(codec, choice)) {
      wanted.insert({codec.name, codec.peer});
    }
  }
  std::erase_if(codecs, [&](const Codec& codec) { return !wanted.contains(codec.name); });
  return codecs;
}

}  // namespace huff::bench
