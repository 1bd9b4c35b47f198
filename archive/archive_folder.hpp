#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "entry.hpp"
#include "folder.hpp"

// Finds archives and their entries. Each list is sorted, and leaves out what is not theirs.
namespace huff::archive {

// The file system takes the name for another that differs in its letter case.
struct NameClash : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Throws if it is missing. It is not made again, as it may be a volume that has gone.
Folder open_directory(const std::string& directory);

std::vector<std::string> archives_in(const std::string& directory);
std::optional<Folder> open_archive(const std::string& directory, const std::string& name);
// Also opens one that exists. Throws NameClash.
Folder make_archive(const std::string& directory, const std::string& name);

std::vector<Day> days_of(const Folder& archive);
// `folder` is a day's, or kJournalsFolder.
std::vector<Entry> entries_of(const Folder& archive, const std::string& folder);
std::optional<Entry> find_sealed(const Folder& archive, const Entry& journal);

}  // namespace huff::archive
