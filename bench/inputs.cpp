#include "inputs.hpp"

#include <zdict.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <stdexcept>

namespace huff::bench {
namespace {

namespace fs = std::filesystem;

struct Set {
  std::string name;
  std::string folder;                    // All of its files belong to the set,
  std::vector<std::string> from_corpus;  // and these.
};

const Set kSets[] = {
    {"structured", "structured", {}},
    {"telemetry", "telemetry", {}},
    {"huffman", "corpus", {}},
    {"text", "text", {"html", "urls.10K", "lcet10.txt", "geo.protodata", "kppkn.gtb"}},
    {"number", "numbers", {"speech.wav", "weights.bf16", "weights-f32.safetensors"}},
    {"message", "messages", {}},
    {"pair", "pairs", {}},
};

// A JPEG is only stored, and its speed would flatter the mean. An old version is a dictionary.
bool is_measured(const fs::path& file) {
  return file.extension() != ".md" && file.extension() != ".jpeg" && file.extension() != ".old";
}

}  // namespace

Files files_of_set(const std::string& set, const fs::path& data) {
  const Set& found = *std::ranges::find(kSets, set, &Set::name);
  if (!fs::is_directory(data / found.folder)) {
    throw std::runtime_error("the " + set + " set needs the folder " +
                             (data / found.folder).string() +
                             "; set HUFF_TEST_DATA, or name the files to measure");
  }
  Files files;
  for (const fs::directory_entry& entry : fs::directory_iterator(data / found.folder)) {
    if (entry.is_regular_file() && is_measured(entry.path())) {
      files.push_back(entry.path());
    }
  }
  std::ranges::sort(files);
  for (const std::string& name : found.from_corpus) {
    files.push_back(data / "corpus" / name);
  }
  return files;
}

Input load(const Files& files, std::size_t size_bytes) {
  std::vector<std::byte> bytes;
  for (const fs::path& path : files) {
    const std::size_t file_bytes = fs::file_size(path);
    bytes.resize(bytes.size() + file_bytes);
    std::ifstream file(path, std::ios::binary);
    if (file_bytes == 0 || !file.read(reinterpret_cast<char*>(&bytes[bytes.size() - file_bytes]),
                                      static_cast<std::streamsize>(file_bytes))) {
      throw std::runtime_error(path.string() + " is empty or unreadable");
    }
  }
  const std::size_t read_bytes = bytes.size();
  bytes.resize(std::max(read_bytes, size_bytes));
  for (std::size_t i = read_bytes; i < bytes.size(); ++i) {
    bytes[i] = bytes[i - read_bytes];
  }
  const fs::path folder = files[0].parent_path().filename();
  const bool is_structured = folder == "structured" || folder == "telemetry";
  std::vector<std::size_t> calls_bytes;
  for (std::size_t left = bytes.size(); left != 0; left -= calls_bytes.back()) {
    calls_bytes.push_back(size_bytes == 0 ? left : std::min(left, size_bytes));
  }
  return {files.size() == 1 ? files[0].filename().string() : "The files joined", std::move(bytes),
          std::move(calls_bytes), is_structured && size_bytes == 0};
}

Input load_messages(const fs::path& file) {
  constexpr std::size_t kDictionaryBytes = 65536;
  Input input = load({file}, 0);
  std::vector<std::size_t> lines_bytes;
  for (auto line = input.bytes.begin(); line != input.bytes.end();) {
    const auto end = std::find(line, input.bytes.end() - 1, std::byte{'\n'}) + 1;
    lines_bytes.push_back(end - line);
    line = end;
  }
  const auto half = std::ssize(lines_bytes) / 2;
  input.dictionary.resize(kDictionaryBytes);
  const std::size_t result = ZDICT_trainFromBuffer(input.dictionary.data(), kDictionaryBytes,
                                                   input.bytes.data(), lines_bytes.data(), half);
  if (ZDICT_isError(result) != 0) {
    throw std::runtime_error("zstd cannot train on " + input.name + ": " +
                             ZDICT_getErrorName(result));
  }
  input.dictionary.resize(result);
  input.calls_bytes.assign(lines_bytes.begin() + half, lines_bytes.end());
  input.bytes.erase(input.bytes.begin(),
                    input.bytes.end() - static_cast<std::ptrdiff_t>(std::reduce(
                                            input.calls_bytes.begin(), input.calls_bytes.end())));
  return input;
}

Input load_pair(const fs::path& file) {
  Input input = load({file}, 0);
  input.dictionary = load({fs::path(file).replace_extension(".old")}, 0).bytes;
  return input;
}

}  // namespace huff::bench
