#include <api/dictionaries.hpp>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <set>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

namespace fs = std::filesystem;

// A Kubernetes volume keeps its files in hidden folders, and has a link to each beside them.
std::set<fs::path> dictionary_files_in(const fs::path& folder) {
  std::set<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == ".dict" && !entry.path().filename().native().starts_with('.')) {
      files.insert(entry.path());
    }
  }
  return files;
}

bool lies_inside(const fs::path& folder, const fs::path& file) {
  return *file.lexically_relative(folder).begin() != "..";
}

Dictionary read_dictionary(const fs::path& path) {
  const std::uintmax_t size_bytes = fs::file_size(path);
  if (size_bytes == 0 || size_bytes > Dictionary::kMaxBytes) {
    throw std::runtime_error(size_bytes == 0 ? "the file is empty"
                                             : "a dictionary may have at most 4 GiB");
  }
  const std::shared_ptr<char[]> bytes(new char[size_bytes]);
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw std::system_error(errno, std::generic_category());
  }
  if (!file.read(bytes.get(), static_cast<std::streamsize>(size_bytes)) || file.peek() != EOF) {
    throw std::runtime_error("the file changed while it was read");
  }
  return Dictionary::borrow(as_bytes({bytes.get(), size_bytes}), bytes);
}

bool are_equal(const Dictionary& left, const Dictionary& right) {
  return as_text(left.bytes()) == as_text(right.bytes());
}

// A trained file states its ID, so the ID alone need not change with the bytes.
std::string etag_of(const Dictionary& dictionary) {
  return '"' + std::to_string(dictionary.id()) + '-' +
         std::to_string(std::hash<std::string_view>{}(as_text(dictionary.bytes()))) + '"';
}

}  // namespace

std::string Dictionaries::Entry::plain_name() const {
  return percent_encoded(name, "-._~!$'()*,:;=@");
}

Dictionaries::Dictionaries(const std::string& folder, const Dictionaries& before,
                           Disposer& disposer) {
  std::error_code failure;
  const fs::path root = fs::canonical(folder, failure);
  if (failure || !fs::is_directory(root)) {
    throw std::system_error(failure ? failure : std::make_error_code(std::errc::not_a_directory));
  }
  for (const fs::path& path : dictionary_files_in(root)) {
    const std::string shown = excerpt(path.filename().native());
    try {
      const fs::path target = fs::canonical(path);
      if (!lies_inside(root, target)) {
        warnings_.push_back(shown + " is left out: it is a link that leads out of the folder");
      } else if (!fs::is_regular_file(target)) {
        warnings_.push_back(shown + " is left out: it is not a file");
      } else {
        add(path.stem(), read_dictionary(target), before, disposer);
      }
    } catch (const std::exception& error) {
      throw std::runtime_error(shown + ": " + cause_of(error));
    }
  }
  for (const auto& [name, old] : before.entries_) {
    if (!find(old->dictionary.id())) {
      warnings_.push_back("the dictionary " + excerpt(name) + " with ID " +
                          std::to_string(old->dictionary.id()) + " was " +
                          (entries_.contains(name) ? "replaced" : "removed") +
                          "; data that was encoded with it is lost unless that file comes back");
    }
  }
}

void Dictionaries::add(const std::string& name, const Dictionary& dictionary,
                       const Dictionaries& before, Disposer& disposer) {
  // Data names a dictionary by ID alone, and a trained file that is cut short keeps its ID.
  const Held sibling = find(dictionary.id());
  const Held known = sibling ? sibling : before.find(dictionary.id());
  if (known && !are_equal(known->dictionary, dictionary)) {
    throw std::runtime_error(
        "it has the ID " + std::to_string(dictionary.id()) + " of the " +
        (sibling ? "dictionary " : "loaded dictionary ") + excerpt(known->name) +
        ", but other bytes: " + std::to_string(dictionary.bytes().size()) + " against " +
        std::to_string(known->dictionary.bytes().size()) + "; one of them may be half written");
  }
  Held entry = before.find(name);
  if (!entry || entry->dictionary.id() != dictionary.id()) {
    entry.reset(new Entry{name, known ? known->dictionary : dictionary, etag_of(dictionary)},
                [&disposer](const Entry* old) { disposer.run_later([old] { delete old; }); });
  }
  entries_.emplace(name, entry);
  by_id_.emplace(dictionary.id(), entry);
}

Dictionaries::Held Dictionaries::find(std::string_view name) const {
  const auto found = entries_.find(name);
  return found != entries_.end() ? found->second : nullptr;
}

Dictionaries::Held Dictionaries::find(std::uint32_t id) const {
  const auto found = by_id_.find(id);
  return found != by_id_.end() ? found->second : nullptr;
}

}  // namespace huff::api
