#include "walk.hpp"

#include <fcntl.h>

#include <algorithm>
#include <filesystem>

#include <archive/reader.hpp>

#include "display/messages.hpp"
#include "files/paths.hpp"

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

// Read whole before any is taken, so that no output is mistaken for an input.
std::vector<fs::path> sorted_entries(const std::string& folder) {
  std::error_code error;
  const fs::directory_iterator first(folder, error);
  if (error) {
    throw std::system_error(error, "cannot open " + folder);
  }
  std::vector<fs::path> entries(first, fs::directory_iterator());
  std::sort(entries.begin(), entries.end());
  return entries;
}

int visit(const Arguments& arguments, const InputName& name,
          const std::function<void(const InputName&)>& take,
          const std::function<void(const std::string&)>& enter) try {
  const auto& [path, is_found] = name;
  std::error_code error;  // Opening the file reports it.
  const fs::file_status type = is_found ? fs::symlink_status(path, error) : fs::status(path, error);
  int status = 0;
  if (arguments.has_files && path != kStandardStream && fs::is_directory(type)) {
    if (!arguments.recursive) {
      throw std::runtime_error(path + " is a folder; -r takes the files in it");
    }
    if (enter) {
      enter(path);
    }
    for (const fs::path& entry : sorted_entries(path)) {
      status = std::max(status, visit(arguments, {entry, true}, take, enter));
    }
  } else if (is_found && !error && !fs::is_regular_file(type)) {
    warn(arguments, path + (fs::is_symlink(type) ? " is a symbolic link" : " is no regular file") +
                        "; skipped");
  } else if (is_found && !enter && !path.ends_with(".huff") && archive::is_own_file(path)) {
    // Under another name, its lines would leave the archive, or be found twice.
    warn(arguments, path + " is an archive's journal, which huff grep -r reads; skipped");
  } else {
    take(name);
  }
  return status;
} catch (const std::exception& error) {
  return report_failure(error, name.path);
}

}  // namespace

Input InputName::open() const { return Input(path, is_found ? O_NOFOLLOW | O_NONBLOCK : 0); }

int for_each_input(const Arguments& arguments, const std::function<void(const InputName&)>& take,
                   const std::function<void(const std::string& folder)>& enter) {
  int status = 0;
  for (const std::string& path : arguments.inputs) {
    status = std::max(status, visit(arguments, {path, false}, take, enter));
  }
  return status;
}

}  // namespace huff::cli
