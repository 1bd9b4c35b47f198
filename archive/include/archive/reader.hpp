#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <archive/names.hpp>
#include <grep/searcher.hpp>

// Reading needs no Store, and changes nothing in the folder. Every call may wait for the disk, and
// throws std::system_error if a folder cannot be listed or descriptors run out.
namespace huff::archive {

struct Selection {
  // Files that may hold a line which arrived in this time, with both ends included.
  Time since = Time::min();
  Time until = Time::max();
  bool newest_first = false;
};

// A sealed file, or the whole bodies that a journal had when it was opened. It allows reads in any
// order. If it cannot be read, read_some() throws, which a Searcher reports as trouble.
class File : public grep::Input {
 public:
  using grep::Input::Input;

  // Gives up its buffer, and a sealed file its descriptor too, until the next read. For a caller
  // that keeps many.
  virtual void rest() = 0;

  std::uint64_t* read_bytes = nullptr;  // If set, each read adds its size.
};

// Gives an archive's files in the order of their first lines, and lists a day only when it gets
// there. While others append and seal, it gives each line that was acknowledged before it was made,
// and none twice. One thread at a time may use it.
class Reader {
 public:
  // Unset if there is no such archive. Files are named "NAME/...".
  static std::optional<Reader> open(const std::string& directory, const std::string& name,
                                    const Selection& selection = {});
  // The same for an archive's folder under any name. Files are named "SHOWN/...".
  static std::optional<Reader> open_path(const std::string& path, const std::string& shown);

  Reader(Reader&& other) noexcept;
  Reader& operator=(Reader&& other) noexcept;
  ~Reader();

  // Null at the end.
  std::shared_ptr<File> next();

 private:
  struct State;

  explicit Reader(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

// Whether the name of a file and that of its folder are an archive's.
bool is_own_file(const std::filesystem::path& path);

}  // namespace huff::archive
