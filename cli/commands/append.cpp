#include <sys/ioctl.h>

#include <algorithm>
#include <filesystem>
#include <future>
#include <thread>

#include <archive/body.hpp>
#include <archive/store.hpp>
#include <standard/formats.hpp>

#include "commands/commands.hpp"
#include "display/messages.hpp"
#include "files/input.hpp"
#include "files/paths.hpp"
#include "files/signals.hpp"
#include "quantities.hpp"

namespace huff::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Cause = archive::Refusal::Cause;

constexpr std::size_t kBatchBytes = std::size_t{4} << 20;
// How long a line waits for others. The rest of its second is for the disk.
constexpr std::chrono::milliseconds kBatchTime = 250ms;
// After a signal. Together they stay under the five seconds that rsyslog grants.
constexpr std::chrono::milliseconds kLineEndTime = 500ms;
constexpr std::chrono::milliseconds kSealingTime = 3s;

constexpr Flag kAppendFlags[] = {
    {"-NUM --level", "N", "The level of sealed files: 0 to 9, default 6."},
    {"--roll-size", "SIZE", "Seal a journal that holds this much; default 256MiB."},
    {"--roll-time", "TIME", "Seal a journal that is this old; default 15m."},
    {"--keep", "TIME", "Remove files whose last line is older, such as 90d."},
};

std::optional<std::chrono::milliseconds> time_of(const CommandLine& line, const std::string& flag) {
  const std::optional<std::string> text = line.value(flag);
  const auto time = text ? report::parse_duration(*text) : std::nullopt;
  refuse_if(text && time.value_or(0ms) == 0ms,
            flag + " takes times such as 30s, 15m or 90d; not '" + text.value_or("") + "'");
  return time;
}

archive::Options options_of(const CommandLine& line) {
  refuse_if(line.operands.size() != 1, "append takes one DIR/NAME, and reads standard input");
  const std::string& operand = line.operands.front();
  const std::filesystem::path path = operand.substr(0, operand.find_last_not_of('/') + 1);
  refuse_if(!archive::is_archive_name(path.filename().native()), std::string(archive::kNameRule));
  archive::Options options{.directory = path.has_parent_path() ? path.parent_path() : ".",
                           .keep = time_of(line, "--keep"),
                           .writing_threads = 1,
                           .swept_archive = path.filename(),
                           .warn = [](const std::string& message) { say(message); }};
  if (const std::optional<std::string> level = line.value("--level")) {
    options.level = parse_level(*level);
  }
  if (const std::optional<std::string> size = line.value("--roll-size")) {
    options.roll_size_bytes = parse_size("--roll-size", *size);
    refuse_if(options.roll_size_bytes == 0, "--roll-size cannot be 0");
  }
  options.roll_time = time_of(line, "--roll-time").value_or(options.roll_time);
  return options;
}

void refuse_unsearchable(std::span<const std::byte> head) {
  if (standard::looks_compressed(head)) {
    throw std::runtime_error(
        "standard input is compressed, and append takes lines; unpack it, as with huff -dc");
  }
  if (standard::has_utf16_mark(head)) {
    throw std::runtime_error(
        "standard input is UTF-16, in which no search finds a word; convert it, as with "
        "iconv -f UTF-16 -t UTF-8");
  }
}

// Stores its input in bodies of whole lines.
class Batcher {
 public:
  Batcher(archive::Store& store, std::string name, const File& input)
      : store_(store), name_(std::move(name)), input_(input) {}

  // Waits for input, but not beyond the time at which a batch is due. Returns the bytes read, and
  // is unset at the input's end.
  std::optional<std::size_t> step() {
    const Clock::duration patience = lines_bytes_ == 0 ? kBatchTime : due_ - Clock::now();
    std::size_t read_bytes = 0;
    if (!input_.is_silent_for(
            std::max(0ms, std::chrono::ceil<std::chrono::milliseconds>(patience)))) {
      const auto bytes = input_.read({&buffer_[held_bytes_], kBatchBytes - held_bytes_});
      if (bytes.empty()) {
        return std::nullopt;
      }
      take(bytes);
      read_bytes = bytes.size();
    }
    if (lines_bytes_ != 0 && (held_bytes_ == kBatchBytes || Clock::now() >= due_)) {
      store_lines();
    } else if (held_bytes_ == kBatchBytes) {
      encode(held_bytes_);  // The start of a long line, which waits in the spool for its end.
    }
    return read_bytes;
  }

  // Of a line whose end has not come.
  [[nodiscard]] std::uint64_t open_bytes() const {
    return held_bytes_ - lines_bytes_ + (lines_bytes_ == 0 ? encoded_bytes_ : 0);
  }

  void store_lines() {
    if (lines_bytes_ != 0) {
      store(lines_bytes_);
    }
  }

  void store_all() {
    if (held_bytes_ + encoded_bytes_ != 0 || stored_bytes_ == 0) {
      store(held_bytes_);
    }
  }

 private:
  void take(std::span<const std::byte> bytes) {
    held_bytes_ += bytes.size();
    const auto line_feed = std::find(bytes.rbegin(), bytes.rend(), std::byte{'\n'});
    if (line_feed != bytes.rend()) {
      due_ = lines_bytes_ == 0 ? Clock::now() + kBatchTime : due_;
      lines_bytes_ = held_bytes_ - (line_feed - bytes.rbegin());
    }
  }

  void encode(std::size_t size_bytes) {
    const std::span bytes(buffer_.get(), size_bytes);
    if (stored_bytes_ + encoded_bytes_ == 0) {
      refuse_unsearchable(bytes);
    }
    encoder_->write_all(bytes, *spool_);
    std::copy(buffer_.get() + size_bytes, buffer_.get() + held_bytes_, buffer_.get());
    held_bytes_ -= size_bytes;
    encoded_bytes_ += size_bytes;
    lines_bytes_ = 0;
  }

  void store(std::size_t size_bytes) {
    encode(size_bytes);
    encoder_->finish_all(*spool_);
    for (bool is_sealing = true; const std::optional<archive::Refusal> refusal = append();) {
      // A sealing makes room, so a low disk is final only if none was under way before the try.
      if (refusal->cause != Cause::sealing_behind &&
          (refusal->cause != Cause::disk_low || !is_sealing)) {
        throw std::runtime_error(refusal->message + "; the first " + std::to_string(stored_bytes_) +
                                 " bytes of the input are stored");
      }
      std::this_thread::sleep_for(kBatchTime);
      is_sealing = store_.counters().waiting_journals != 0;
    }
    stored_bytes_ += std::exchange(encoded_bytes_, 0);
    encoder_ = archive::make_body_encoder();
    spool_.emplace();
  }

  std::optional<archive::Refusal> append() {
    const auto result = std::make_shared<std::promise<std::optional<archive::Refusal>>>();
    auto future = result->get_future();
    store_.append(name_, *spool_,
                  [result](auto refusal) { result->set_value(std::move(refusal)); });
    return future.get();
  }

  archive::Store& store_;
  const std::string name_;
  const File& input_;
  // The input so far is what is stored, then what is encoded, and then what the buffer holds.
  std::uint64_t stored_bytes_ = 0;
  std::uint64_t encoded_bytes_ = 0;
  std::optional<Spool> spool_{std::in_place};
  std::unique_ptr<Encoder> encoder_ = archive::make_body_encoder();
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kBatchBytes);
  std::size_t held_bytes_ = 0;
  std::size_t lines_bytes_ = 0;  // Of those, up to the last line feed.
  Clock::time_point due_;
};

// What lies in a pipe has left its writer, which will not send it again. So this takes that, and
// waits a moment for the end of its last line. Returns whether the input has ended.
bool drain(Batcher& batcher, const Input& input) {
  int waiting_bytes = 0;
  if (!input.is_regular()) {
    ioctl(input.file().descriptor(), FIONREAD, &waiting_bytes);
  }
  const Clock::time_point deadline = Clock::now() + kLineEndTime;
  for (std::int64_t left_bytes = waiting_bytes;
       left_bytes > 0 || (batcher.open_bytes() != 0 && Clock::now() < deadline);) {
    const std::optional<std::size_t> read_bytes = batcher.step();
    if (!read_bytes) {
      return true;
    }
    left_bytes -= static_cast<std::int64_t>(*read_bytes);
  }
  return false;
}

int append(const CommandLine& line) {
  const archive::Options options = options_of(line);
  const Input input(kStandardStream);
  const DeferredStop deferred_stop;
  std::optional<archive::Store> store;
  {
    const SignalBlock inherited_by_its_threads;
    store.emplace(options);
  }

  Batcher batcher(*store, options.swept_archive, input.file());
  bool has_ended = false;
  while (!has_ended && !DeferredStop::is_asked_for()) {
    has_ended = !batcher.step();
  }
  has_ended = has_ended || drain(batcher, input);
  if (has_ended) {
    batcher.store_all();
  } else if (batcher.store_lines(); batcher.open_bytes() != 0) {
    say("stopped inside a line, whose " + std::to_string(batcher.open_bytes()) +
        " bytes are not stored");
  }

  while (!DeferredStop::is_asked_for() && !store->finish(kBatchTime)) {
  }
  store->stop(kSealingTime);
  // The rest of a file was not read, which its owner must learn from the exit status.
  if (has_ended || !input.is_regular()) {
    DeferredStop::settle(SIGTERM);
  }
  return store->counters().failed_sealings == 0 ? 0 : kBadDataOrIo;
}

}  // namespace

const Command kAppend = {"append",
                         "DIR/NAME",
                         R"(Add the lines of standard input to an archive.
Each line is on disk within a second. At the end of the input, or on SIGTERM, it stores what has come and seals its journal.
Any number of huff and huffd may write one archive. huff grep -r reads it.)",
                         &append,
                         "",
                         kAppendFlags};

}  // namespace huff::cli
