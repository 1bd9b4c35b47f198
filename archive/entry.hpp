#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include <archive/names.hpp>

// The names inside an archive's folder, as docs/internals/archive.md specifies them.
namespace huff::archive {

using Day = std::chrono::sys_days;

inline constexpr const char* kJournalsFolder = "journals";

std::string folder_name(Day day);
std::optional<Day> parse_day(std::string_view name);

// A file, as its name tells of it.
struct Entry {
  // Sealed files lie in the folder of their day, and all others in kJournalsFolder.
  enum class Kind { sealed, journal, draft, damaged };

  // Unset for a stranger's file.
  static std::optional<Entry> parse(std::string_view folder, std::string_view name);

  [[nodiscard]] Day day() const { return std::chrono::floor<std::chrono::days>(first); }
  [[nodiscard]] std::string folder() const;
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Entry as(Kind other) const { return {first, id, other, last}; }
  // Equal for the files that come from one journal.
  [[nodiscard]] auto origin() const { return std::tie(first, id); }

  // By arrival. A sealed file comes just before its journal.
  auto operator<=>(const Entry&) const = default;

  Time first;
  std::string id;
  Kind kind;
  Time last;  // No line arrived later. A journal has here the time until which it may take lines.
};

}  // namespace huff::archive
