#include "batch.hpp"

#include <algorithm>

#include "display/messages.hpp"
#include "files/paths.hpp"
#include "pool.hpp"

namespace huff::cli {
namespace {

// A larger file has enough segments to keep the threads busy by itself.
constexpr off_t kMaxSmallBytes = 8 << 20;
constexpr std::size_t kMaxWaitingJobs = 4096;
constexpr const char* kHasNoOwnFile =
    "--rm removes only a regular file, coded to a file of its own";

}  // namespace

int Batch::run() {
  for (const std::string& path : arguments_.inputs) {
    const bool is_refused = derives_name(path) && !derived_name(path);
    if (struct stat status{}; !is_refused && stat(path.c_str(), &status) == 0) {
      precious_.insert(id_of(status));
    }
  }
  const int status = for_each_input(arguments_, [&](const InputName& name) { take(name); });
  status_ = std::max(status_, status);
  run_waiting();
  finish_shared();
  return status_;
}

void Batch::prepare(Output& output) const {
  refuse_if(arguments_.is_dictionary(output.replaced().value_or(id_of(output.file()->status()))),
            output.file()->name() +
                " is the dictionary, without which the data is lost; name another output");
}

// After a failure, an output in place has got all that was coded before it.
Result Batch::convert(Transfer& transfer) const {
  const auto require_unchanged_dictionary = [&] {
    if (arguments_.dictionary) {
      arguments_.dictionary->require_unchanged();
    }
  };
  try {
    Result result = code(transfer);
    transfer.end_progress();
    require_unchanged_dictionary();
    transfer.output().flush();
    if (arguments_.verbose) {
      print_sizes(arguments_.has_many_inputs() ? transfer.input().file().name() : "",
                  result.original_bytes, result.compressed_bytes);
    }
    return result;
  } catch (...) {
    transfer.output().salvage();
    require_unchanged_dictionary();  // That would be the cause, and not the input.
    throw;
  }
}

bool Batch::derives_name(const std::string& path) const {
  return !arguments_.output && path != kStandardStream;
}

void Batch::take(const InputName& name) {
  if (derives_name(name.path)) {
    take_derived(name);
  } else if (!is_stopped_ && takes(name)) {
    const int status =
        arguments_.output && arguments_.has_many_inputs()
            ? write_shared(name.open())
            : write_alone(arguments_, name.open(), arguments_.output.value_or(kStandardStream),
                          Output::Naming::given);
    status_ = std::max(status_, status);
  }
}

void Batch::take_derived(const InputName& name) {
  struct stat status {};
  if (stat(name.path.c_str(), &status) != 0) {
    fail("open", name.path);
  }
  if (!S_ISREG(status.st_mode) || descriptor_named(name.path)) {
    throw std::runtime_error(name.path + " is no regular file; name its output with -c or -o");
  }
  if (!takes(name)) {
    return;
  }
  const std::string path = derived_name(name.path).value_or("");
  if (path.empty()) {
    throw std::runtime_error(
        name.path +
        " has an unknown suffix (not .huff, .gz, .zst or .br); name its output with -c or -o");
  }
  struct stat old {};
  const bool is_small =
      status.st_size <= kMaxSmallBytes || arguments_.encode.format != Format::native;
  if (is_small && lstat(path.c_str(), &old) != 0 && waiting_outputs_.insert(path).second) {
    waiting_.push_back({name, path});
    if (waiting_.size() == kMaxWaitingJobs) {
      run_waiting();
    }
    return;
  }
  run_waiting();
  if (lstat(path.c_str(), &old) == 0 &&
      (id_of(old) == id_of(status) || arguments_.is_dictionary(id_of(old)) ||
       precious_.contains(id_of(old)))) {
    throw std::runtime_error(
        path + " already exists, as an input or output of this command; not replaced");
  }
  const auto naming = arguments_.force ? Output::Naming::forced : Output::Naming::derived;
  status_ = std::max(status_, write_alone(arguments_, name.open(), path, naming));
}

// No job replaces a file, even with -f, so two that reach one name by different paths lose nothing.
void Batch::run_waiting() {
  const std::vector<Job> jobs = std::exchange(waiting_, {});
  waiting_outputs_.clear();
  const unsigned threads = jobs.size() > 1 ? pool_size(arguments_.encode.threads) : 1;
  Arguments each = arguments_;
  if (jobs.size() > 1) {
    each.encode.threads = each.decode.threads = std::max<std::size_t>(1, threads / jobs.size());
    each.quiet = each.quiet || threads > 1;  // Progress bars would draw over each other.
  }
  const int status = run_in_pool(jobs.size(), threads, [&](std::size_t index) {
    const auto& [name, path] = jobs[index];
    try {
      return write_alone(each, name.open(), path, Output::Naming::derived);
    } catch (const std::exception& error) {
      return report_failure(error, name.path);
    }
  });
  status_ = std::max(status_, status);
}

int Batch::write_alone(const Arguments& arguments, const Input& input, const std::string& path,
                       Output::Naming naming) {
  Output output(path, naming);
  prepare(output);
  Transfer transfer(arguments, input, output);
  const Result result = convert(transfer);
  const bool replaces_input = output.replaced() == input.id();
  const bool replaces_dictionary = arguments_.is_dictionary(output.replaced().value_or(FileId()));
  const std::string reason_to_keep =
      arguments_.is_dictionary(input.id()) ? "it is the dictionary" : result.reason_to_keep;
  if ((replaces_input || replaces_dictionary) && !reason_to_keep.empty()) {
    throw std::runtime_error(path + " is not replaced: " + reason_to_keep);
  }
  const bool removes = arguments_.remove && output.is_staged() && input.is_removable() &&
                       !replaces_input && reason_to_keep.empty();
  if (removes || replaces_input) {
    verify(output, transfer);
  }
  const FileId id = id_of(output.file()->status());
  output.finish({input.source(), result.mode}, removes || replaces_input || replaces_dictionary);
  {
    const std::lock_guard lock(mutex_);
    precious_.insert(id);
    count(transfer);
  }
  if (removes) {
    input.remove();
  } else if (!replaces_input) {
    warn_if_kept(input, reason_to_keep.empty() ? kHasNoOwnFile : reason_to_keep);
  }
  return result.status;
}

int Batch::write_shared(const Input& input) {
  is_stopped_ = true;  // Until the output proves usable.
  if (!shared_) {
    prepare(shared_.emplace(*arguments_.output, Output::Naming::given));
  }
  is_stopped_ = false;
  const std::uint64_t before_bytes = shared_->size_bytes();
  try {
    Transfer transfer(arguments_, input, *shared_);
    const Result result = convert(transfer);
    if (shared_->replaced() == input.id() && !result.reason_to_keep.empty()) {
      throw std::runtime_error(input.path() + " is not replaced: " + result.reason_to_keep);
    }
    (shared_heritage_ ? *shared_heritage_ : shared_heritage_.emplace())
        .join({input.source(), result.mode});
    count(transfer);
    warn_if_kept(input, kHasNoOwnFile);
    return result.status;
  } catch (...) {
    is_stopped_ =
        shared_->is_broken() || (shared_->is_staged() && shared_->size_bytes() != before_bytes);
    throw;
  }
}

void Batch::warn_if_kept(const Input& input, const std::string& reason) const {
  if (arguments_.remove && input.path() != kStandardStream) {
    warn(arguments_, input.path() + " is kept: " + reason);
  }
}

void Batch::count(const Transfer& transfer) {
  ++total_.files;
  total_.read_bytes += transfer.read_bytes();
  total_.written_bytes += transfer.written_bytes();
}

// A file with part of an input is dropped, and one that lacks an input replaces nothing.
void Batch::finish_shared() {
  if (!shared_heritage_ || shared_->is_broken()) {
    return;
  }
  if (is_stopped_ || (status_ != 0 && shared_->replaced())) {
    say(shared_->file()->name() + " is not written, since an input failed");
    return;
  }
  shared_->finish(*shared_heritage_, precious_.contains(shared_->replaced().value_or(FileId())));
}

}  // namespace huff::cli
