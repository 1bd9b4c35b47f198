#include "display/progress_bar.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>

#include "files/signals.hpp"

namespace huff::cli {
namespace {

using namespace std::chrono_literals;

constexpr auto kFirstFrameDelay = 250ms;
constexpr auto kFrameInterval = 100ms;
constexpr std::size_t kBarCells = 24;

std::string readable_size(std::uint64_t size_bytes) {
  constexpr std::array kUnits = {"KiB", "MiB", "GiB", "TiB"};
  double size = static_cast<double>(size_bytes) / 1024;
  std::size_t unit = 0;
  for (; size >= 1024 && unit + 1 < kUnits.size(); ++unit) {
    size /= 1024;
  }
  std::ostringstream text;
  text << std::fixed << std::setprecision(1) << size << ' ' << kUnits[unit];
  return text.str();
}

std::string filling_bar(std::uint64_t done, std::uint64_t total) {
  const double share = static_cast<double>(done) / static_cast<double>(total);
  std::string cells(static_cast<std::size_t>(share * kBarCells), '#');
  cells.resize(kBarCells, '-');
  return '[' + cells + "] " + std::to_string(static_cast<int>(share * 100)) + "%";
}

std::string moving_bar(std::size_t frame) {
  constexpr std::size_t kMarkCells = 3;
  std::string cells(kBarCells, '-');
  cells.replace(frame % (kBarCells - kMarkCells + 1), kMarkCells, kMarkCells, '#');
  return '[' + cells + "]";
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar(std::optional<std::uint64_t> input_bytes)
    : input_bytes_(input_bytes), next_frame_(std::chrono::steady_clock::now() + kFirstFrameDelay) {}

ProgressBar::~ProgressBar() {
  if (frames_ != 0) {
    std::cerr << kEraseLine;
    erase_line_on_signal(false);
  }
}

void ProgressBar::update(std::uint64_t read_bytes, std::uint64_t written_bytes) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_frame_) {
    return;
  }
  next_frame_ = now + kFrameInterval;

  // Once all is read, a second pass or a long run may remain, of a length that is not known here.
  const bool has_measure = read_bytes < input_bytes_.value_or(0);
  std::string line = has_measure ? filling_bar(read_bytes, *input_bytes_) : moving_bar(frames_);
  line += ' ' + readable_size(read_bytes) + " read";
  if (written_bytes != 0) {
    line += ", " + readable_size(written_bytes) + " written";
  }
  line.resize(std::min(line.size(), terminal_columns() - 1));  // A wrapped line cannot be erased.
  erase_line_on_signal(true);
  std::cerr << std::string(kEraseLine) + line;
  ++frames_;
}

}  // namespace huff::cli
