#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "support/coding.hpp"
#include "support/guarded_buffer.hpp"
#include "support/messages.hpp"

namespace huff::test {
namespace {

std::vector<std::filesystem::path> golden_files(std::string_view folder) {
  std::vector<std::filesystem::path> files;
  for (const char* version : {"native-1", "native-2"}) {
    const std::size_t earlier = files.size();
    for (const auto& entry : std::filesystem::directory_iterator(
             std::filesystem::path(HUFF_GOLDEN_DIR) / version / folder)) {
      if (entry.path().extension() == ".huff") {
        files.push_back(entry.path());
      }
    }
    EXPECT_GT(files.size(), earlier) << version << '/' << folder;
  }
  return files;
}

TEST(NativeGolden, ValidFilesDecodeOnEveryPath) {
  for (std::filesystem::path file : golden_files("valid")) {
    const Bytes stream = read_file(file);
    const Bytes content = read_file(file.replace_extension(".plain"));
    for_each_cpu([&](Cpu cpu) {
      EXPECT_TRUE(decoded(stream, content.size()) == content) << file << name(cpu);
      EXPECT_TRUE(streamed(*make_decoder(), stream, 1) == content) << file << name(cpu);
    });
    EXPECT_TRUE(streamed(*make_decoder({.threads = 2}), stream, 7) == content) << file;
    EXPECT_EQ(decoded_size(stream), content.size()) << file;
    Bytes rest(content.size());
    rest.resize(decode_range(stream, content.size() / 2, rest));
    EXPECT_TRUE(rest == slice(content, content.size() / 2, SIZE_MAX)) << file;
  }
}

TEST(NativeGolden, InvalidFilesAreRefusedWithTheirError) {
  for (const ErrorCode code : {ErrorCode::corrupt, ErrorCode::truncated, ErrorCode::unknown_format,
                               ErrorCode::unsupported_version}) {
    for (const std::filesystem::path& file : golden_files(name(code))) {
      const Bytes stream = read_file(file);
      for_each_cpu([&](Cpu cpu) {
        EXPECT_EQ(error_of([&] { decoded(stream, 1 << 17); }), code) << file << name(cpu);
        EXPECT_EQ(error_of([&] { streamed(*make_decoder(), stream, 1); }), code) << file;
      });
    }
  }
}

TEST(NativeGolden, FilesWithADictionaryDecodeOrAreRefusedByTheirRule) {
  const std::filesystem::path root = HUFF_GOLDEN_DIR "/dictionary";
  const GuardedBuffer base(read_file(root / "base.dict"));
  DictionaryList list({Dictionary(trained_dictionary()), Dictionary::borrow(base.bytes())});
  std::size_t count = 0;
  for (std::filesystem::path file : std::filesystem::recursive_directory_iterator(root)) {
    if (file.extension() != ".huff") {
      continue;
    }
    ++count;
    const Bytes stream = read_file(file);
    const std::string folder = file.parent_path().filename();
    const Bytes content =
        folder == "valid" ? read_file(file.replace_extension(".plain")) : Bytes(1 << 17);
    for_each_cpu([&](Cpu cpu) {
      try {
        EXPECT_TRUE(decoded(stream, content.size(), {.dictionaries = &list}) == content)
            << file << name(cpu);
      } catch (const Error& error) {
        EXPECT_EQ(name(error.code()), folder) << file << error.what();
        EXPECT_EQ(std::string(error.what()).find("CRC"), std::string::npos) << file;
      }
    });
  }
  EXPECT_GE(count, 30);
}

// Their names are ORIGINAL.FORMAT.VARIANT.huff.
TEST(NativeGolden, FilesThatRelease03WroteDecodeInEveryFormat) {
  const std::filesystem::path root = HUFF_GOLDEN_DIR;
  const Dictionary base(read_file(root / "dictionary/base.dict"));
  std::size_t count = 0;
  for (const std::filesystem::path& file :
       std::filesystem::directory_iterator(root / "written-by-0.3")) {
    if (file.extension() == ".huff") {
      ++count;
      const std::string name = file.filename();
      const std::size_t dot = name.find('.');
      const Format format = parse_format(name.substr(dot + 1, name.find('.', dot + 1) - dot - 1));
      const Bytes content = read_file(file.parent_path() / (name.substr(0, dot) + ".plain"));
      EXPECT_TRUE(decoded(read_file(file), content.size(),
                          {.format = format, .dictionary = &base}) == content)
          << file;
    }
  }
  EXPECT_GE(count, 15);
}

}  // namespace
}  // namespace huff::test
