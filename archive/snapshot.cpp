#include "snapshot.hpp"

#include <fcntl.h>

#include <algorithm>
#include <system_error>

#include "archive_folder.hpp"

namespace huff::archive {
namespace {

// Whether the fault is that of the process, and so would strike every other file too.
bool is_shortage(const std::error_code& code) {
  return code == std::errc::too_many_files_open || code == std::errc::not_enough_memory ||
         code == std::errc::too_many_files_open_in_system;
}

}  // namespace

StoredFile::StoredFile(std::shared_ptr<const Folder> archive, Entry entry)
    : File(archive->path_of(entry.folder() + '/' + entry.name()), Holds::native_text),
      archive_(std::move(archive)),
      entry_(std::move(entry)) {}

bool StoredFile::open() {
  if (file_) {
    return true;
  }
  const bool is_journal = entry_.kind == Entry::Kind::journal;
  const std::optional<Folder> folder = archive_->open_folder(entry_.folder());
  std::optional<OpenFile> file = folder ? folder->open_file(entry_.name(), O_RDONLY) : std::nullopt;
  if (!file || (is_journal && !file->try_share(OpenFile::Lock::readers))) {
    return false;
  }
  const WholePart whole =
      is_journal ? find_whole_part(*file) : WholePart{file->size_bytes(), false};
  // One byte of a damaged end makes the search report it, and shows no part of its body.
  size_bytes_ = whole.size_bytes + (whole.is_rest_damaged ? 1 : 0);
  file_ = std::move(file);
  return true;
}

Source& StoredFile::source() { return source_ ? *source_ : source_.emplace(*file_, size_bytes_); }

std::size_t StoredFile::read_some(std::uint64_t offset_bytes, std::span<std::byte> out) {
  if (entry_.kind == Entry::Kind::damaged) {
    throw std::runtime_error(
        "this journal is damaged, and only its intact lines were sealed; remove it once that is "
        "known");
  }
  if (!open()) {
    throw std::runtime_error("it was removed during the search");
  }
  const std::size_t size_bytes = source().read(offset_bytes, out);
  if (read_bytes != nullptr) {
    *read_bytes += size_bytes;
  }
  return size_bytes;
}

void StoredFile::rest() {
  source_.reset();
  if (entry_.kind != Entry::Kind::journal) {
    file_.reset();
  }
}

Snapshot::Snapshot(Folder archive)
    : archive_(std::make_shared<Folder>(std::move(archive))),
      unsealed_(entries_of(*archive_, kJournalsFolder)),
      days_(days_of(*archive_)) {
  std::erase_if(unsealed_, [](const Entry& entry) { return entry.kind == Entry::Kind::draft; });
  for (const Entry& entry : unsealed_) {
    if (const auto at = std::ranges::lower_bound(days_, entry.day());
        at == days_.end() || *at != entry.day()) {
      days_.insert(at, entry.day());
    }
  }
}

std::optional<Snapshot> Snapshot::take(std::optional<Folder> archive) {
  if (!archive) {
    return std::nullopt;
  }
  Snapshot snapshot(std::move(*archive));
  const bool is_archive =
      !snapshot.days_.empty() || snapshot.archive_->open_folder(kJournalsFolder);
  return is_archive ? std::optional(std::move(snapshot)) : std::nullopt;
}

std::vector<Entry> Snapshot::entries(Day day) const {
  std::vector<Entry> entries = entries_of(*archive_, folder_name(day));
  const auto sealed_count = std::ssize(entries);
  for (auto at = std::ranges::lower_bound(unsealed_, day, {}, &Entry::day);
       at != unsealed_.end() && at->day() == day; ++at) {
    const Entry& entry = *at;
    if (entry.kind == Entry::Kind::damaged ||
        !std::ranges::binary_search(entries.begin(), entries.begin() + sealed_count, entry.origin(),
                                    {}, &Entry::origin)) {
      entries.push_back(entry);
    }
  }
  std::ranges::inplace_merge(entries, entries.begin() + sealed_count);
  return entries;
}

std::shared_ptr<StoredFile> Snapshot::open(const Entry& entry) const {
  auto file = std::make_shared<StoredFile>(archive_, entry);
  try {
    if (file->open()) {
      return file->is_empty_journal() ? nullptr : file;
    }
  } catch (const std::system_error& error) {
    if (is_shortage(error.code())) {
      throw;
    }
    return file;  // Its first read fails too, and the search reports that and goes on.
  }
  const std::optional<Entry> sealed =
      entry.kind == Entry::Kind::journal ? find_sealed(*archive_, entry) : std::nullopt;
  return sealed ? open(*sealed) : nullptr;
}

}  // namespace huff::archive
