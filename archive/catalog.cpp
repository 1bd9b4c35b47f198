#include <algorithm>
#include <map>
#include <mutex>
#include <system_error>

#include <archive/catalog.hpp>

#include "archive_folder.hpp"
#include "snapshot.hpp"

namespace huff::archive {
namespace {

// Bounds the remembered totals, at about 150 bytes for each day of each archive.
constexpr std::size_t kMaxKnownDays = 100'000;

void add(Totals& sum, const Totals& more) {
  sum = {sum.files + more.files, sum.original_bytes + more.original_bytes,
         sum.stored_bytes + more.stored_bytes, std::min(sum.first, more.first),
         std::max(sum.last, more.last)};
}

// Returns false if the file could not be read, and so counts without its sizes.
bool add_file(Totals& sum, const Snapshot& snapshot, const Entry& listed) {
  const std::shared_ptr<StoredFile> file = snapshot.open(listed);
  if (!file) {
    return true;
  }
  const Entry& entry = file->entry();
  Totals totals{.files = 1, .first = entry.first, .last = entry.last};
  bool is_read = false;
  try {
    is_read = file->open();
    if (is_read) {
      const struct stat status = file->status();
      totals.stored_bytes = status.st_size;
      totals.original_bytes = original_bytes_in(file->source());
      if (entry.kind == Entry::Kind::journal) {
        const Time written(std::chrono::seconds(status.st_mtim.tv_sec) +
                           std::chrono::microseconds(status.st_mtim.tv_nsec / 1000));
        totals.last = std::max(entry.first, std::min(written, entry.last));
      }
    }
  } catch (const std::system_error&) {
    is_read = false;
  }
  add(sum, totals);
  return is_read;
}

}  // namespace

struct Catalog::State {
  // Sealed files never change, so a day's totals hold for as long as it has the same names.
  struct Known {
    std::size_t hash_of_names;
    Totals totals;
  };

  Totals sealed_totals(const std::string& name, const Snapshot& snapshot,
                       const std::vector<Entry>& sealed) {
    const std::pair key(name, sealed.front().day());
    Known day{};
    for (const Entry& entry : sealed) {
      day.hash_of_names += std::hash<std::string>()(entry.name());
    }
    std::unique_lock lock(mutex);
    if (const auto found = known.find(key);
        found != known.end() && found->second.hash_of_names == day.hash_of_names) {
      return found->second.totals;
    }
    lock.unlock();
    bool is_read = true;
    for (const Entry& entry : sealed) {
      is_read = add_file(day.totals, snapshot, entry) && is_read;
    }
    lock.lock();
    if (known.size() == kMaxKnownDays) {
      known.clear();
    }
    if (is_read) {
      known[key] = day;
    }
    return day.totals;
  }

  std::string directory;
  std::mutex mutex;
  std::map<std::pair<std::string, Day>, Known> known;
};

Catalog::Catalog(std::string directory) : state_(std::make_unique<State>()) {
  state_->directory = std::move(directory);
}

Catalog::~Catalog() = default;

std::vector<std::string> Catalog::names() const { return archives_in(state_->directory); }

std::optional<Totals> Catalog::totals(const std::string& name) {
  const std::optional<Snapshot> snapshot = Snapshot::take(open_archive(state_->directory, name));
  if (!snapshot) {
    return std::nullopt;
  }
  Totals sum;
  for (const Day day : snapshot->days()) {
    std::vector<Entry> sealed;
    for (Entry& entry : snapshot->entries(day)) {
      if (entry.kind == Entry::Kind::journal) {
        add_file(sum, *snapshot, entry);
      } else if (entry.kind == Entry::Kind::sealed) {
        sealed.push_back(std::move(entry));
      }
    }
    if (!sealed.empty()) {
      add(sum, state_->sealed_totals(name, *snapshot, sealed));
    }
  }
  return sum;
}

}  // namespace huff::archive
