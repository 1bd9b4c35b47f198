#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <archive/reader.hpp>

#include "entry.hpp"
#include "folder.hpp"
#include "streams.hpp"

namespace huff::archive {

class StoredFile final : public File {
 public:
  StoredFile(std::shared_ptr<const Folder> archive, Entry entry);

  // False if it is gone. It need not be called, and may be again.
  bool open();
  std::size_t read_some(std::uint64_t offset_bytes, std::span<std::byte> out) override;
  void rest() override;

  [[nodiscard]] const Entry& entry() const { return entry_; }
  // These two need open().
  [[nodiscard]] Source& source();
  [[nodiscard]] struct stat status() const { return file_->status(); }
  [[nodiscard]] bool is_empty_journal() const {
    return entry_.kind == Entry::Kind::journal && size_bytes_ == 0;
  }

 private:
  std::shared_ptr<const Folder> archive_;
  Entry entry_;
  std::optional<OpenFile> file_;
  std::uint64_t size_bytes_ = 0;
  std::optional<FileSource> source_;
};

// An archive's files, each once, while others seal them. It lists the journals first and the days
// afterwards. A journal goes only once its sealed file is there, so one of the two lists has it.
class Snapshot {
 public:
  // Unset if `archive` is unset, or is a folder with neither days nor journals.
  static std::optional<Snapshot> take(std::optional<Folder> archive);

  // Both are sorted. The entries are those that count, and what is kept of damaged journals.
  [[nodiscard]] const std::vector<Day>& days() const { return days_; }
  [[nodiscard]] std::vector<Entry> entries(Day day) const;
  // For a journal that has been sealed since, its sealed file. Null if nothing is there to read.
  [[nodiscard]] std::shared_ptr<StoredFile> open(const Entry& entry) const;

 private:
  explicit Snapshot(Folder archive);

  std::shared_ptr<const Folder> archive_;
  std::vector<Entry> unsealed_;
  std::vector<Day> days_;
};

}  // namespace huff::archive
