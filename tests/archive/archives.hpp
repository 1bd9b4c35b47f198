#pragma once

#include <gtest/gtest.h>

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <archive/reader.hpp>
#include <archive/store.hpp>

namespace huff::test {

using namespace std::chrono_literals;
using Cause = archive::Refusal::Cause;

inline constexpr archive::Time kNoon =
    std::chrono::sys_days(std::chrono::year(2021) / 3 / 14) + 12h;

std::unique_ptr<Spool> body_of(std::string_view text);
// Waits for the result.
std::optional<Cause> append(archive::Store& store, std::string_view text,
                            const std::string& name = "shop");
// Numbered lines of at least `size_bytes` in all.
std::string lines_of(const std::string& label, std::size_t size_bytes);
// Fails the test after a minute.
void wait_until(const std::function<bool()>& is_met);

struct Reading {
  std::string text;
  std::vector<std::string> troubles;
};

// Searches for every line.
Reading read_rest(archive::Reader& reader);

// An empty folder of archives, and a clock that stands still until it is set.
class Archives : public testing::Test {
 protected:
  Archives();
  ~Archives() override;

  void clear() const;
  [[nodiscard]] Reading read(const archive::Selection& selection = {},
                             const std::string& name = "shop") const;
  // Of an archive that must have no trouble.
  [[nodiscard]] std::string text(const archive::Selection& selection = {},
                                 const std::string& name = "shop") const;
  // The paths of the files that end so, sorted.
  [[nodiscard]] std::vector<std::string> files(std::string_view suffix = "") const;
  // As a process would that stores these and is killed. Returns the journal's path.
  std::string leave_journal(const std::vector<std::string>& bodies);
  // As a process would that starts and stops.
  archive::Counters restart() const;

  std::atomic<archive::Time> now = kNoon;
  std::string folder;
  archive::Options options;
};

}  // namespace huff::test
