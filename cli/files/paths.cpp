#include "files/paths.hpp"

#include <linux/magic.h>
#include <strings.h>
#include <sys/vfs.h>

#include <algorithm>
#include <charconv>

#include <standard/formats.hpp>

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::pair<const char*, Format> kTarSuffixes[] = {{".tgz", Format::gzip},
                                                           {".tzst", Format::zstd}};
constexpr const char* kForeignSuffixes[] = {".xz",   ".txz", ".lzma", ".bz2", ".tbz",
                                            ".tbz2", ".lz4", ".lz",   ".lzo", ".sz",
                                            ".z",    ".zip", ".7z",   ".rar"};

// As in Linux. It ends a loop of links, which opening the path then reports.
constexpr int kMaxLinks = 40;

bool is_in_proc(const fs::path& path) {
  struct statfs file_system {};
  return statfs((path.parent_path() / ".").c_str(), &file_system) == 0 &&
         file_system.f_type == PROC_SUPER_MAGIC;
}

}  // namespace

std::optional<Format> suffix_format(const std::string& path) {
  const std::string extension = fs::path(path).extension();
  for (const auto& [suffix, format] : kTarSuffixes) {
    if (strcasecmp(extension.c_str(), suffix) == 0) {
      return format;
    }
  }
  return standard::format_of_name(extension);
}

bool has_compressed_suffix(const std::string& path) {
  const std::string extension = fs::path(path).extension();
  return suffix_format(path) || std::ranges::any_of(kForeignSuffixes, [&](const char* suffix) {
           return strcasecmp(extension.c_str(), suffix) == 0;
         });
}

std::optional<std::string> decoded_name(const std::string& path, std::string_view own_suffix) {
  if (path.ends_with(own_suffix) && fs::path(path).filename().native().size() > own_suffix.size()) {
    return path.substr(0, path.size() - own_suffix.size());
  }
  if (!suffix_format(path)) {
    return std::nullopt;
  }
  return path.substr(0, path.rfind('.')) + (standard::format_of_name(path) ? "" : ".tar");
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
