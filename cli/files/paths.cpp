#include "files/paths.hpp"

#include <linux/magic.h>
#include <strings.h>
#include <sys/vfs.h>

#include <charconv>

#include <standard/formats.hpp>

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kTarSuffixes[] = {".tgz", ".tzst"};

// As in Linux. It ends a loop of links, which opening the path then reports.
constexpr int kMaxLinks = 40;

bool is_in_proc(const fs::path& path) {
  struct statfs file_system {};
  return statfs((path.parent_path() / ".").c_str(), &file_system) == 0 &&
         file_system.f_type == PROC_SUPER_MAGIC;
}

}  // namespace

std::optional<std::string> decoded_name(const std::string& path, std::string_view own_suffix) {
  if (path.ends_with(own_suffix) && fs::path(path).filename().native().size() > own_suffix.size()) {
    return path.substr(0, path.size() - own_suffix.size());
  }
  const std::string extension = fs::path(path).extension();
  const std::string stem = path.substr(0, path.size() - extension.size());
  for (const char* const suffix : kTarSuffixes) {
    if (strcasecmp(extension.c_str(), suffix) == 0) {
      return stem + ".tar";
    }
  }
  return standard::format_of_name(extension) ? std::optional(stem) : std::nullopt;
}

fs::path follow_links(fs::path path) {
  std::error_code ignored;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(path, ignored) && !is_in_proc(path); ++i) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

std::optional<int> descriptor_named(const std::string& path) {
  const fs::path target = follow_links(path);
  const std::string number = target.filename();
  int descriptor = 0;
  const auto [end, error] =
      std::from_chars(number.data(), number.data() + number.size(), descriptor);
  if (error != std::errc() || *end != '\0') {
    return std::nullopt;
  }
  std::error_code ignored;
  const fs::path folder = fs::canonical(target.parent_path() / ".", ignored);
  for (const char* own : {"/proc/self/fd", "/proc/thread-self/fd"}) {
    if (!folder.empty() && folder == fs::canonical(own, ignored)) {
      return descriptor;
    }
  }
  return std::nullopt;
}

}  // namespace huff::cli
