#include "inputs.hpp"

#include <algorithm>
#include <fstream>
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
    {"huffman", "corpus", {}},
    {"text", "text", {"html", "urls.10K", "lcet10.txt", "geo.protodata", "kppkn.gtb"}},
    {"number", "numbers", {"speech.wav", "weights.bf16", "weights-f32.safetensors"}},
};

// A JPEG is only stored, and its speed would flatter the mean.
bool is_measured(const fs::path& file) {
  return file.extension() != ".md" && file.extension() != ".jpeg";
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
  const bool is_structured = files[0].parent_path().filename() == "structured";
  return {files.size() == 1 ? files[0].filename().string() : "The files joined", std::move(bytes),
          size_bytes == 0 ? read_bytes : size_bytes, is_structured && size_bytes == 0};
}

}  // namespace huff::bench
