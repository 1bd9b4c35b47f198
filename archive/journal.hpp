#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include <huff/spool.hpp>

#include "entry.hpp"
#include "folder.hpp"
#include "streams.hpp"

namespace huff::archive {

struct Body {
  // Throws Error unless `its_stream` is whole and names no dictionary.
  explicit Body(const Spool& its_stream);

  const Spool* stream;
  std::uint64_t original_bytes;
};

// A journal whose lock this process holds. Its calls throw std::system_error.
class Journal {
 public:
  struct Sealing {
    Conversion file;           // Has no bytes if no file was made.
    std::string damaged = {};  // The path at which the journal is kept, if it was damaged.
  };

  // Both are unset if somebody else has the lock. A new one then needs another ID.
  static std::optional<Journal> create(const std::string& directory, const std::string& archive,
                                       const Entry& entry);
  static std::optional<Journal> adopt(const std::string& directory, const std::string& archive,
                                      const Folder& archive_folder, const Entry& entry,
                                      const std::function<Time()>& clock);

  // Whether its name is true of a line that arrives then.
  [[nodiscard]] bool covers(Time now) const { return now >= entry_.first && now <= entry_.last; }
  // False once somebody has moved or removed it or a folder above it.
  [[nodiscard]] bool is_in_place() const;

  // Returns once all are on disk. After an exception none is stored, and it may only be sealed.
  void append(std::span<const Body> bodies, Time now);
  // After an exception, whoever adopts it starts again.
  Sealing seal(int level, const Checkpoint& checkpoint) &&;

  // Of what append() has stored.
  [[nodiscard]] std::uint64_t original_bytes() const { return original_bytes_; }
  [[nodiscard]] std::uint64_t stored_bytes() const { return stored_bytes_; }
  [[nodiscard]] bool is_adopted() const { return is_adopted_; }

 private:
  Journal(std::string directory, std::string archive, Entry entry, OpenFile file);

  [[nodiscard]] bool claim(const Folder& journals) const;
  Conversion write_sealed(const Folder& archive, const Folder& journals, Source& in, int level,
                          const Checkpoint& checkpoint) const;

  std::string directory_;
  std::string archive_;
  Entry entry_;
  OpenFile file_;
  Time last_ = entry_.first;
  std::uint64_t original_bytes_ = 0;
  std::uint64_t stored_bytes_ = 0;
  bool is_adopted_ = false;
};

}  // namespace huff::archive
