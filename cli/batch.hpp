#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "transfer.hpp"
#include "walk.hpp"

namespace huff::cli {

struct Result {
  std::uint64_t original_bytes;
  // Unset where the format cannot hold the input, and for a range.
  std::optional<std::uint64_t> compressed_bytes;
  // The permissions that go with the content.
  std::optional<mode_t> mode = std::nullopt;
};

// A command that makes an output of each input. It sees to it that no file is lost.
class Batch {
 public:
  explicit Batch(Arguments arguments) : arguments_(std::move(arguments)) {}
  virtual ~Batch() = default;

  // Returns the exit status. It reports an input's failure and goes on.
  int run();

 protected:
  // Makes the output of one input.
  virtual Result code(Transfer& transfer) const = 0;
  // Whether to take a file that -r found.
  [[nodiscard]] virtual bool is_wanted(const std::string& /*path*/) const { return true; }
  // The output's name where the user gave none.
  [[nodiscard]] virtual std::optional<std::string> derived_name(const std::string& path) const {
    return path + arguments_.suffix;
  }
  // Throws for an output that must not be written.
  virtual void prepare(Output& output) const;

  Result convert(const Input& input, Output& output) const;

  const Arguments arguments_;

 private:
  [[nodiscard]] bool derives_name(const std::string& path) const;
  void take(const InputName& name);
  void write_derived(const InputName& name);
  void write_alone(const Input& input, const std::string& path, Output::Naming naming);
  void write_shared(const Input& input);
  void warn_if_kept(const Input& input) const;
  void finish_shared(bool has_failed);

  // The named inputs and the outputs so far, which not even -f replaces.
  std::set<FileId> precious_;
  // The one output of many inputs, and what it takes over from those that it holds.
  std::optional<Output> shared_;
  std::optional<Heritage> shared_heritage_;
  bool is_stopped_ = false;
};

}  // namespace huff::cli
