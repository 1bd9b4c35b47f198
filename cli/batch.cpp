#include "batch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <vector>

#include "commands.hpp"
#include "display/messages.hpp"
#include "files/input.hpp"
#include "files/output.hpp"
#include "files/paths.hpp"
#include "listing.hpp"
#include "training.hpp"

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

// Read whole before any is taken, so that no output is mistaken for an input.
std::vector<fs::directory_entry> sorted_entries(const std::string& folder) {
  std::error_code error;
  const fs::directory_iterator first(folder, error);
  if (error) {
    throw std::system_error(error, "cannot open " + folder);
  }
  std::vector<fs::directory_entry> entries(first, fs::directory_iterator());
  std::sort(entries.begin(), entries.end());
  return entries;
}

class Batch {
 public:
  explicit Batch(const Arguments& arguments) : arguments_(arguments), listing_(arguments) {}

  int run() {
    for (const std::string& path : arguments_.inputs) {
      const bool is_refused = derives_name(path) && !derived_name(path);
      if (struct stat status{}; !is_refused && stat(path.c_str(), &status) == 0) {
        precious_.insert(id_of(status));
      }
    }
    if (arguments_.command == Command::train) {
      prepare(shared_.emplace(arguments_.output.value_or(kStandardStream), Output::Naming::given));
      training_.emplace(arguments_, *shared_);
    }
    for (const std::string& path : arguments_.inputs) {
      attempt(path, [&] { take_argument(path); });
    }
    if (training_ && status_ == 0) {
      training_->finish();
    }
    finish_shared();
    listing_.print_total();
    return status_;
  }

 private:
  template <typename Step>
  void attempt(const std::string& path, Step step) {
    if (is_stopped_) {
      return;
    }
    try {
      step();
    } catch (const std::exception& error) {
      const int status = report_failure(error, path == kStandardStream ? "" : path);
      status_ = std::max(status_, status);
    }
  }

  void warn(const std::string& message) const {
    if (!arguments_.quiet) {
      say(message);
    }
  }

  [[nodiscard]] bool derives_name(const std::string& path) const {
    return (arguments_.command == Command::encode || arguments_.command == Command::decode) &&
           !arguments_.output && path != kStandardStream;
  }

  [[nodiscard]] std::optional<std::string> derived_name(const std::string& path) const {
    return arguments_.command == Command::encode ? path + arguments_.suffix
                                                 : decoded_name(path, arguments_.suffix);
  }

  void take_argument(const std::string& path) {
    std::error_code ignored;  // Opening the file reports it.
    const fs::file_status status = fs::status(path, ignored);
    if (arguments_.has_files && path != kStandardStream && fs::is_directory(status)) {
      if (!arguments_.recursive) {
        throw std::runtime_error(path + " is a folder; -r takes the files in it");
      }
      walk(path);
    } else if (derives_name(path) && fs::exists(status) &&
               (!fs::is_regular_file(status) || descriptor_named(path))) {
      throw std::runtime_error(path + " is no regular file; name its output with -c or -o");
    } else {
      take(Input(path));
    }
  }

  void walk(const std::string& folder) {
    for (const fs::directory_entry& entry : sorted_entries(folder)) {
      const std::string path = entry.path();
      attempt(path, [&] {
        if (entry.is_symlink()) {
          warn(path + " is a symbolic link; skipped");
        } else if (entry.is_directory()) {
          walk(path);
        } else if (!entry.is_regular_file()) {
          warn(path + " is no regular file; skipped");
        } else if (is_wanted_in_folder(path)) {
          take(Input(path, O_NOFOLLOW | O_NONBLOCK));
        }
      });
    }
  }

  [[nodiscard]] bool is_wanted_in_folder(const std::string& path) const {
    if (arguments_.reads_compressed()) {
      return arguments_.copies_plain || decoded_name(path, arguments_.suffix);
    }
    return !derives_name(path) || !path.ends_with(arguments_.suffix);
  }

  void take(const Input& input) {
    if (training_) {
      training_->add(input);
      warn_if_kept(input);
    } else if (arguments_.command == Command::list) {
      listing_.print_row(input);
    } else if (arguments_.command == Command::test) {
      Output nowhere;
      report(input, run_command(arguments_, input, nowhere));
    } else if (derives_name(input.path())) {
      write_derived(input);
    } else if (arguments_.output && arguments_.has_many_inputs()) {
      write_shared(input, *arguments_.output);
    } else {
      write_alone(input, arguments_.output.value_or(kStandardStream), Output::Naming::given);
    }
  }

  void write_derived(const Input& input) {
    const std::optional<std::string> name = derived_name(input.path());
    if (!name) {
      throw std::runtime_error(input.path() +
                               " has an unknown suffix (not .huff, .gz, .zst or .br); " +
                               "name its output with -c or -o");
    }
    if (struct stat status{};
        arguments_.force && lstat(name->c_str(), &status) == 0 &&
        (id_of(status) == input.id() || arguments_.is_dictionary(id_of(status)) ||
         precious_.contains(id_of(status)))) {
      throw std::runtime_error(*name + " is an input or output of this command; not replaced");
    }
    write_alone(input, *name, arguments_.force ? Output::Naming::forced : Output::Naming::derived);
  }

  void write_alone(const Input& input, const std::string& path, Output::Naming naming) {
    Output output(path, naming);
    prepare(output);
    const Result result = run_command(arguments_, input, output);
    const bool replaces_input = output.replaced() == input.id();
    const bool removes = arguments_.remove && arguments_.command != Command::stats &&
                         output.is_staged() && input.is_removable() && !replaces_input &&
                         !arguments_.is_dictionary(input.id());
    const bool replaces_dictionary = arguments_.is_dictionary(output.replaced().value_or(FileId()));
    precious_.insert(id_of(output.file()->status()));
    output.finish(result.heritage, removes || replaces_input || replaces_dictionary);
    report(input, result);
    if (removes) {
      input.remove();
      precious_.erase(input.id());  // Its number is free for another file.
    } else if (!replaces_input) {
      warn_if_kept(input);
    }
  }

  void write_shared(const Input& input, const std::string& path) {
    is_stopped_ = true;  // Until the output proves usable.
    if (!shared_) {
      prepare(shared_.emplace(path, Output::Naming::given));
    }
    is_stopped_ = false;
    const std::uint64_t before_bytes = shared_->size_bytes();
    try {
      const Result result = run_command(arguments_, input, *shared_);
      shared_heritage_.join(result.heritage);
      has_shared_content_ = true;
      report(input, result);
      warn_if_kept(input);
    } catch (...) {
      is_stopped_ =
          shared_->is_broken() || (shared_->is_staged() && shared_->size_bytes() != before_bytes);
      throw;
    }
  }

  // A file with part of an input is dropped, and one that lacks an input replaces nothing.
  void finish_shared() {
    if (!shared_ || !has_shared_content_ || shared_->is_broken()) {
      return;
    }
    if (is_stopped_ || (status_ != 0 && shared_->replaced())) {
      say(shared_->file()->name() + " is not written, since an input failed");
      return;
    }
    shared_->finish(shared_heritage_, precious_.contains(shared_->replaced().value_or(FileId())));
  }

  void prepare(Output& output) const {
    const bool is_training = arguments_.command == Command::train;
    if ((arguments_.command == Command::encode || is_training) && output.is_terminal() &&
        !arguments_.force) {
      throw UsageError(std::string(is_training ? "a dictionary" : "compressed data") +
                       " is not written to a terminal; use -o or redirect the output");
    }
    // Only a restored version may take the place of the one that it was made from.
    const bool updates_base = arguments_.command == Command::decode && output.is_staged();
    if (!updates_base &&
        arguments_.is_dictionary(output.replaced().value_or(id_of(output.file()->status())))) {
      throw UsageError(output.file()->name() +
                       " is the dictionary, without which the data is lost; name another output");
    }
    if (arguments_.command == Command::decode) {
      output.allow_holes();
    }
  }

  void warn_if_kept(const Input& input) const {
    if (arguments_.remove && input.path() != kStandardStream) {
      warn(input.path() + " is kept: " +
           (arguments_.is_dictionary(input.id())
                ? "it is the dictionary"
                : "--rm removes only a regular file, coded to a file of its own"));
    }
  }

  void report(const Input& input, const Result& result) const {
    if (arguments_.verbose) {
      print_sizes(arguments_.has_many_inputs() ? input.file().name() : "", result);
    }
    // Scripts take any message for a failure, so this one is only for a person.
    if (result.format == Format::brotli && arguments_.reads_compressed() &&
        (arguments_.verbose ||
         (arguments_.command == Command::test && isatty(STDERR_FILENO) != 0))) {
      warn(input.file().name() + " is unverified: brotli has no checksum");
    }
  }

  const Arguments& arguments_;
  Listing listing_;
  // The named inputs and the outputs so far, which not even -f replaces.
  std::set<FileId> precious_;
  // The one output of many inputs.
  std::optional<Output> shared_;
  std::optional<Training> training_;
  Heritage shared_heritage_;
  bool has_shared_content_ = false;
  bool is_stopped_ = false;
  int status_ = 0;
};

}  // namespace

int run_batch(const Arguments& arguments) { return Batch(arguments).run(); }

}  // namespace huff::cli
