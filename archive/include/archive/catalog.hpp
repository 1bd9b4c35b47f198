#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <archive/names.hpp>

namespace huff::archive {

// Journals count as files. Of a damaged file, `original_bytes` has what its headers tell.
struct Totals {
  std::uint64_t files = 0;
  std::uint64_t original_bytes = 0;
  std::uint64_t stored_bytes = 0;
  Time first = Time::max();  // These two mean nothing without a file.
  Time last = Time::min();
};

// Lists the archives in a folder. It remembers the totals of each day, so keep one. Any threads may
// share it. Its calls wait for the disk, and throw as those of a Reader.
class Catalog {
 public:
  explicit Catalog(std::string directory);
  ~Catalog();

  // Sorted. A stranger's folder may be among them, for which totals() is unset.
  [[nodiscard]] std::vector<std::string> names() const;
  // Unset if there is no such archive.
  [[nodiscard]] std::optional<Totals> totals(const std::string& name);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace huff::archive
