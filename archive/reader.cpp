#include <algorithm>

#include <archive/reader.hpp>

#include "archive_folder.hpp"
#include "snapshot.hpp"

namespace huff::archive {

struct Reader::State {
  State(Snapshot its_snapshot, const Selection& its_selection)
      : snapshot(std::move(its_snapshot)), selection(its_selection), days(snapshot.days()) {
    std::erase_if(days, [&](Day day) {
      return day + std::chrono::days(1) <= selection.since || day > selection.until;
    });
    put_next_last(days);
  }

  template <typename T>
  void put_next_last(std::vector<T>& sorted) const {
    if (!selection.newest_first) {
      std::ranges::reverse(sorted);
    }
  }

  Snapshot snapshot;
  Selection selection;
  // What is left.
  std::vector<Day> days;
  std::vector<Entry> entries;
};

Reader::Reader(std::unique_ptr<State> state) : state_(std::move(state)) {}
Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

std::optional<Reader> Reader::open(const std::string& directory, const std::string& name,
                                   const Selection& selection) {
  std::optional<Snapshot> snapshot = Snapshot::take(open_archive(directory, name));
  return snapshot ? std::optional(Reader(std::make_unique<State>(std::move(*snapshot), selection)))
                  : std::nullopt;
}

std::optional<Reader> Reader::open_path(const std::string& path, const std::string& shown) {
  std::optional<Snapshot> snapshot = Snapshot::take(Folder::open_path(path, shown));
  return snapshot
             ? std::optional(Reader(std::make_unique<State>(std::move(*snapshot), Selection{})))
             : std::nullopt;
}

std::shared_ptr<File> Reader::next() {
  auto& [snapshot, selection, days, entries] = *state_;
  std::shared_ptr<File> file;
  while (!file && !(entries.empty() && days.empty())) {
    if (entries.empty()) {
      entries = snapshot.entries(days.back());
      days.pop_back();
      state_->put_next_last(entries);
    } else {
      if (entries.back().last >= selection.since && entries.back().first <= selection.until) {
        file = snapshot.open(entries.back());
      }
      entries.pop_back();
    }
  }
  return file;
}

bool is_own_file(const std::filesystem::path& path) {
  return Entry::parse(path.parent_path().filename().native(), path.filename().native()).has_value();
}

}  // namespace huff::archive
