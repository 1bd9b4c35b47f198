#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <api/disposer.hpp>
#include <huff/dictionary.hpp>

namespace huff::api {

// The dictionaries of --dictionary-dir as they were at one moment. They are copies in memory, so no
// request touches the folder, and a file may change at any time.
class Dictionaries {
 public:
  struct Entry {
    // The name as a header or a metric's label may hold it.
    [[nodiscard]] std::string plain_name() const;

    std::string name;
    Dictionary dictionary;
    std::string etag;  // With its quotes.
    // A bit for each format and level at which it has been used, and so has its tables.
    mutable std::atomic<std::uint64_t> prepared_for = 0;
  };
  // A request holds only the entries that it uses, so a reload frees all other old ones.
  using Held = std::shared_ptr<const Entry>;
  using Entries = std::map<std::string, Held, std::less<>>;

  // Has none.
  Dictionaries() = default;

  // Reads each NAME.dict in `folder`. One that `before` has too shares its bytes and tables.
  // Throws std::exception if a file cannot be read or is empty, or if its ID stands for other
  // bytes, here or in `before`.
  Dictionaries(const std::string& folder, const Dictionaries& before, Disposer& disposer);

  [[nodiscard]] const Entries& entries() const { return entries_; }
  // What the operator should know: files that were left out, and dictionaries that are gone.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  // Both are null if there is none. Of several names for one ID, the first counts.
  [[nodiscard]] Held find(std::string_view name) const;
  [[nodiscard]] Held find(std::uint32_t id) const;

 private:
  void add(const std::string& name, const Dictionary& dictionary, const Dictionaries& before,
           Disposer& disposer);

  Entries entries_;
  std::map<std::uint32_t, Held> by_id_;
  std::vector<std::string> warnings_;
};

}  // namespace huff::api
