// The order of writes and syncs. The power may fail, and any call may, between any two steps.
//
// Creating:
//   1. Make the archive's folder and journals/, and sync the folder above each.
//   2. Make the journal, lock it, and see that it still has its name: until the lock is held, a
//      sweep may take it for abandoned.
//   3. Sync journals/.
// Appending:
//   1. Write the bodies. Sync before the end of one that may have several segments. A disk stores
//      pages in any order, and without that an end could vouch for a body with a hole in it.
//   2. Sync, and only then acknowledge.
//   After a failure, cut the journal back, and write to it no more.
// Sealing, with the lock held:
//   1. Write a draft in journals/, sync it, read it back and compare.
//   2. Make the day's folder, and sync the archive's.
//   3. Rename the draft into the day's folder, and sync that. From here on the sealed file counts.
//   4. Remove the journal, or rename it if it is damaged. That needs no sync: whoever finds it
//      again finds its sealed file too, syncs that one's folder, and goes on here.
#include "journal.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <system_error>

#include <huff/dictionary.hpp>
#include <huff/error.hpp>

#include "archive_folder.hpp"

namespace huff::archive {
namespace {

// A body of up to this size has one segment, and so needs no sync before its end marker.
constexpr std::uint64_t kMaxOneSegmentBytes = 960 * 1024;
constexpr std::uint64_t kEndMarkerBytes = 5;
constexpr std::size_t kBufferBytes = 128 * 1024;

class SpoolSource final : public Source {
 public:
  explicit SpoolSource(const Spool& spool) : spool_(spool) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    std::size_t read_bytes = 0;
    while (read_bytes < out.size() && offset_bytes + read_bytes < spool_.size_bytes()) {
      const auto bytes = spool_.read(offset_bytes + read_bytes, out.subspan(read_bytes));
      if (bytes.data() != &out[read_bytes]) {
        std::ranges::copy(bytes, &out[read_bytes]);
      }
      read_bytes += bytes.size();
    }
    return read_bytes;
  }

 private:
  const Spool& spool_;
};

// Gathers small bodies into one write.
class Appender {
 public:
  Appender(const OpenFile& file, std::uint64_t offset_bytes)
      : file_(file), offset_bytes_(offset_bytes) {}

  void copy(const Spool& spool, std::uint64_t from_bytes, std::uint64_t to_bytes) {
    while (from_bytes < to_bytes) {
      const std::size_t size_bytes = SpoolSource(spool).read(
          from_bytes, {&buffer_[held_bytes_],
                       std::min<std::uint64_t>(kBufferBytes - held_bytes_, to_bytes - from_bytes)});
      from_bytes += size_bytes;
      held_bytes_ += size_bytes;
      if (held_bytes_ == kBufferBytes) {
        write_held();
      }
    }
  }

  // Returns the size of the file.
  std::uint64_t sync() {
    write_held();
    file_.sync();
    return offset_bytes_;
  }

 private:
  void write_held() {
    file_.write(offset_bytes_, {buffer_.data(), held_bytes_});
    offset_bytes_ += std::exchange(held_bytes_, 0);
  }

  const OpenFile& file_;
  std::uint64_t offset_bytes_;
  std::array<std::byte, kBufferBytes> buffer_;
  std::size_t held_bytes_ = 0;
};

// For cleaning up after a failure, which is the one to report.
template <typename Step>
bool attempt(Step step) noexcept try {
  step();
  return true;
} catch (const std::exception&) {
  return false;
}

}  // namespace

Body::Body(const Spool& its_stream) : stream(&its_stream) {
  SpoolSource source(its_stream);
  std::array<std::byte, 32> start{};
  if (dictionary_id(std::span(start).first(source.read(0, start)))) {
    throw Error(ErrorCode::bad_parameter, "an archive takes no stream that needs a dictionary");
  }
  original_bytes = decoded_size(source);
}

Journal::Journal(std::string directory, std::string archive, Entry entry, OpenFile file)
    : directory_(std::move(directory)),
      archive_(std::move(archive)),
      entry_(std::move(entry)),
      file_(std::move(file)) {}

std::optional<Journal> Journal::create(const std::string& directory, const std::string& archive,
                                       const Entry& entry) {
  const Folder journals = make_archive(directory, archive).make_folder(kJournalsFolder);
  Journal journal(directory, archive, entry, journals.make_file(entry.name()));
  if (!journal.claim(journals)) {
    return std::nullopt;
  }
  journals.sync();
  return journal;
}

std::optional<Journal> Journal::adopt(const std::string& directory, const std::string& archive,
                                      const Folder& archive_folder, const Entry& entry,
                                      const std::function<Time()>& clock) {
  const std::optional<Folder> journals = archive_folder.open_folder(kJournalsFolder);
  std::optional<OpenFile> file =
      journals ? journals->open_file(entry.name(), O_RDWR) : std::nullopt;
  if (!file) {
    return std::nullopt;
  }
  Journal journal(directory, archive, entry, std::move(*file));
  if (!journal.claim(*journals)) {
    return std::nullopt;
  }
  // No line came after the lock was taken. The file's time alone may be too early: it is coarse,
  // need not be synced, and may be a server's. It helps where this clock has stepped back.
  const Time now = clock();
  const Time written(std::chrono::seconds(journal.file_.status().st_mtime + 1));
  journal.last_ = now < entry.first ? entry.last : std::min(std::max(now, written), entry.last);
  journal.is_adopted_ = true;
  return journal;
}

bool Journal::claim(const Folder& journals) const {
  return file_.try_lock(OpenFile::Lock::owner) && journals.holds(entry_.name(), file_);
}

bool Journal::is_in_place() const {
  return open_directory(directory_)
      .holds(archive_ + '/' + kJournalsFolder + '/' + entry_.name(), file_);
}

void Journal::append(std::span<const Body> bodies, Time now) try {
  Appender out(file_, stored_bytes_);
  std::uint64_t added_bytes = 0;
  for (const auto& [stream, original_bytes] : bodies) {
    std::uint64_t front_bytes = 0;
    if (original_bytes > kMaxOneSegmentBytes) {
      front_bytes = stream->size_bytes() - kEndMarkerBytes;
      out.copy(*stream, 0, front_bytes);
      out.sync();
    }
    if (original_bytes != 0) {
      out.copy(*stream, front_bytes, stream->size_bytes());
    }
    added_bytes += original_bytes;
  }
  stored_bytes_ = out.sync();
  original_bytes_ += added_bytes;
  last_ = std::max(last_, now);
} catch (const std::exception&) {
  attempt([&] {
    file_.truncate(stored_bytes_);
    file_.sync();
  });
  throw;
}

Journal::Sealing Journal::seal(int level, const Checkpoint& checkpoint) && {
  const std::optional<Folder> archive = open_archive(directory_, archive_);
  const std::optional<Folder> journals =
      archive ? archive->open_folder(kJournalsFolder) : std::nullopt;
  if (!journals || !journals->holds(entry_.name(), file_)) {
    return {};
  }
  journals->remove(entry_.as(Entry::Kind::draft).name());
  const WholePart whole = is_adopted_ ? find_whole_part(file_) : WholePart{stored_bytes_, false};
  FileSource in(file_, whole.size_bytes);
  Sealing sealing;
  if (const std::optional<Entry> sealed =
          is_adopted_ ? find_sealed(*archive, entry_) : std::nullopt) {
    archive->make_folder(sealed->folder()).sync();
    sealing.file.has_loss = scan(in, checkpoint).has_loss;
  } else if (whole.size_bytes != 0) {
    sealing.file = write_sealed(*archive, *journals, in, level, checkpoint);
  }

  // On NFS, a removal would end the reads of other machines. A later sweep comes back to it.
  if (!file_.try_lock(OpenFile::Lock::readers)) {
    return sealing;
  }
  if (sealing.file.has_loss || whole.is_rest_damaged) {
    const std::string name = entry_.as(Entry::Kind::damaged).name();
    journals->rename(entry_.name(), *journals, name);
    sealing.damaged = journals->path_of(name);
  } else {
    journals->remove(entry_.name());
  }
  return sealing;
}

Conversion Journal::write_sealed(const Folder& archive, const Folder& journals, Source& in,
                                 int level, const Checkpoint& checkpoint) const {
  const std::string name = entry_.as(Entry::Kind::draft).name();
  try {
    const OpenFile draft = journals.make_file(name);
    const Conversion made = convert(in, level, draft, checkpoint);
    draft.sync();
    FileSource written(draft, draft.size_bytes());
    const Conversion read = scan(written, checkpoint);
    if (read.has_loss || read.original_bytes != made.original_bytes || read.crc != made.crc) {
      throw Error(ErrorCode::corrupt, draft.shown() + " does not read back as it was written");
    }
    const Entry sealed{entry_.first, entry_.id, Entry::Kind::sealed, last_};
    const Folder day = archive.make_folder(sealed.folder());
    journals.rename(name, day, sealed.name());
    day.sync();
    return made;
  } catch (const std::exception&) {
    attempt([&] { journals.remove(name); });
    throw;
  }
}

}  // namespace huff::archive
