#include "archive_folder.hpp"

#include <algorithm>
#include <system_error>

namespace huff::archive {
namespace {

// Whether the folder that `name` opens has exactly that spelling. On a file system that ignores
// letter case, a right to "A" would else reach "a". The listing is costly, so it is made only if
// the name with every letter's case flipped exists too, as it always does on such a system.
bool is_spelled_so(const Folder& directory, const std::string& name) {
  std::string other = name;
  for (char& c : other) {
    c = (c | 0x20) >= 'a' && (c | 0x20) <= 'z' ? static_cast<char>(c ^ 0x20) : c;
  }
  return other == name || !directory.status_of(other) ||
         std::ranges::count(directory.list(S_IFDIR), name) != 0;
}

}  // namespace

Folder open_directory(const std::string& directory) {
  std::optional<Folder> folder = Folder::open_path(directory, "");
  if (!folder) {
    throw std::system_error(ENOENT, std::generic_category(), "cannot open the folder of archives");
  }
  return std::move(*folder);
}

std::vector<std::string> archives_in(const std::string& directory) {
  std::vector<std::string> names = open_directory(directory).list(S_IFDIR);
  std::erase_if(names, [](const std::string& name) { return !is_archive_name(name); });
  std::ranges::sort(names);
  return names;
}

std::optional<Folder> open_archive(const std::string& directory, const std::string& name) {
  const Folder folder = open_directory(directory);
  std::optional<Folder> archive = is_archive_name(name) ? folder.open_folder(name) : std::nullopt;
  return archive && is_spelled_so(folder, name) ? std::move(archive) : std::nullopt;
}

Folder make_archive(const std::string& directory, const std::string& name) {
  const Folder folder = open_directory(directory);
  Folder archive = folder.make_folder(name);
  if (!is_spelled_so(folder, name)) {
    throw NameClash("the name " + name + " is taken, as this file system ignores letter case");
  }
  return archive;
}

std::vector<Day> days_of(const Folder& archive) {
  std::vector<Day> days;
  for (const std::string& name : archive.list(S_IFDIR)) {
    if (const std::optional<Day> day = parse_day(name)) {
      days.push_back(*day);
    }
  }
  std::ranges::sort(days);
  return days;
}

std::vector<Entry> entries_of(const Folder& archive, const std::string& folder) {
  std::vector<Entry> entries;
  if (const std::optional<Folder> opened = archive.open_folder(folder)) {
    for (const std::string& name : opened->list(S_IFREG)) {
      if (std::optional<Entry> entry = Entry::parse(folder, name)) {
        entries.push_back(std::move(*entry));
      }
    }
  }
  std::ranges::sort(entries);
  return entries;
}

std::optional<Entry> find_sealed(const Folder& archive, const Entry& journal) {
  for (const Entry& entry : entries_of(archive, folder_name(journal.day()))) {
    if (entry.origin() == journal.origin()) {
      return entry;
    }
  }
  return std::nullopt;
}

}  // namespace huff::archive
