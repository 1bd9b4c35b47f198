#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "transfer.hpp"
#include "walk.hpp"

namespace huff::cli {

struct Result {
  std::uint64_t original_bytes;
  // Unset where the format cannot hold the input, and for a part of it.
  std::optional<std::uint64_t> compressed_bytes;
  // The permissions that go with the content.
  std::optional<mode_t> mode = std::nullopt;
  // Why the output cannot take the input's place. Empty if it can.
  std::string reason_to_keep = {};
  int status = 0;  // Not 0 for an output that is worth having, but lacks something.
};

// A command that makes an output of each input. It sees to it that no file is lost: an input goes
// only after its output has been verified, synced and named, and that name synced.
//
// Small files that each get a new file of their own wait for each other, and are then coded at
// once. All others are coded alone, in their turn.
class Batch {
 public:
  explicit Batch(Arguments arguments) : arguments_(std::move(arguments)) {}
  virtual ~Batch() = default;

  // Returns the exit status. It reports an input's failure and goes on.
  int run();

 protected:
  // Makes the output of one input. Several threads may call this and the other const functions.
  virtual Result code(Transfer& transfer) const = 0;
  // Whether the input needs an output. Throws for one that cannot have any.
  virtual bool takes(const InputName& /*name*/) { return true; }
  // The output's name where the user gave none.
  [[nodiscard]] virtual std::optional<std::string> derived_name(const std::string& /*path*/) const {
    return std::nullopt;
  }
  // Throws for an output that must not be written.
  virtual void prepare(Output& output) const;
  // The last word before an input goes: throws if `output` does not hold it.
  virtual void verify(const Output& /*output*/, const Transfer& /*transfer*/) const {}

  [[nodiscard]] bool derives_name(const std::string& path) const;
  Result convert(Transfer& transfer) const;

  const Arguments arguments_;
  struct {
    std::uint64_t files = 0, read_bytes = 0, written_bytes = 0;
  } total_;

 private:
  struct Job {
    InputName name;
    std::string output_path;
  };

  void take(const InputName& name);
  void take_derived(const InputName& name);
  void run_waiting();
  int write_alone(const Arguments& arguments, const Input& input, const std::string& path,
                  Output::Naming naming);
  int write_shared(const Input& input);
  void warn_if_kept(const Input& input, const std::string& reason) const;
  void count(const Transfer& transfer);
  void finish_shared();

  std::vector<Job> waiting_;
  std::set<std::string> waiting_outputs_;
  std::mutex mutex_;  // Guards `total_` and `precious_` while jobs run.
  // The named inputs and the outputs so far, which not even -f replaces.
  std::set<FileId> precious_;
  // The one output of many inputs, and what it takes over from those that it holds.
  std::optional<Output> shared_;
  std::optional<Heritage> shared_heritage_;
  bool is_stopped_ = false;
  int status_ = 0;
};

}  // namespace huff::cli
