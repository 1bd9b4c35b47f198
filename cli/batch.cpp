#include "batch.hpp"

#include "display/messages.hpp"
#include "files/paths.hpp"

namespace huff::cli {

int Batch::run() {
  for (const std::string& path : arguments_.inputs) {
    const bool is_refused = derives_name(path) && !derived_name(path);
    if (struct stat status{}; !is_refused && stat(path.c_str(), &status) == 0) {
      precious_.insert(id_of(status));
    }
  }
  const int status = for_each_input(arguments_, [&](const InputName& name) { take(name); });
  finish_shared(status != 0);
  return status;
}

void Batch::prepare(Output& output) const {
  refuse_if(arguments_.is_dictionary(output.replaced().value_or(id_of(output.file()->status()))),
            output.file()->name() +
                " is the dictionary, without which the data is lost; name another output");
}

// After a failure, an output in place has got all that was coded before it.
Result Batch::convert(const Input& input, Output& output) const {
  const auto require_unchanged_dictionary = [&] {
    if (arguments_.dictionary) {
      arguments_.dictionary->require_unchanged();
    }
  };
  try {
    Result result = [&] {
      Transfer transfer(arguments_, input, output);
      return code(transfer);
    }();
    require_unchanged_dictionary();
    output.flush();
    if (arguments_.verbose) {
      print_sizes(arguments_.has_many_inputs() ? input.file().name() : "", result.original_bytes,
                  result.compressed_bytes);
    }
    return result;
  } catch (...) {
    output.salvage();
    require_unchanged_dictionary();  // That would be the cause, and not the input.
    throw;
  }
}

bool Batch::derives_name(const std::string& path) const {
  return !arguments_.output && path != kStandardStream;
}

void Batch::take(const InputName& name) {
  if (is_stopped_ || (name.is_found && !is_wanted(name.path))) {
    return;
  }
  if (derives_name(name.path)) {
    write_derived(name);
  } else if (arguments_.output && arguments_.has_many_inputs()) {
    write_shared(name.open());
  } else {
    write_alone(name.open(), arguments_.output.value_or(kStandardStream), Output::Naming::given);
  }
}

void Batch::write_derived(const InputName& name) {
  struct stat status {};
  if (stat(name.path.c_str(), &status) == 0 &&
      (!S_ISREG(status.st_mode) || descriptor_named(name.path))) {
    throw std::runtime_error(name.path + " is no regular file; name its output with -c or -o");
  }
  const Input input = name.open();
  const std::string path = derived_name(name.path).value_or("");
  if (path.empty()) {
    throw std::runtime_error(
        name.path +
        " has an unknown suffix (not .huff, .gz, .zst or .br); name its output with -c or -o");
  }
  if (arguments_.force && lstat(path.c_str(), &status) == 0 &&
      (id_of(status) == input.id() || arguments_.is_dictionary(id_of(status)) ||
       precious_.contains(id_of(status)))) {
    throw std::runtime_error(path + " is an input or output of this command; not replaced");
  }
  write_alone(input, path, arguments_.force ? Output::Naming::forced : Output::Naming::derived);
}

void Batch::write_alone(const Input& input, const std::string& path, Output::Naming naming) {
  Output output(path, naming);
  prepare(output);
  const Result result = convert(input, output);
  const bool replaces_input = output.replaced() == input.id();
  const bool removes = arguments_.remove && output.is_staged() && input.is_removable() &&
                       !replaces_input && !arguments_.is_dictionary(input.id());
  const bool replaces_dictionary = arguments_.is_dictionary(output.replaced().value_or(FileId()));
  precious_.insert(id_of(output.file()->status()));
  output.finish({input.source(), result.mode}, removes || replaces_input || replaces_dictionary);
  if (removes) {
    input.remove();
    precious_.erase(input.id());  // Its number is free for another file.
  } else if (!replaces_input) {
    warn_if_kept(input);
  }
}

void Batch::write_shared(const Input& input) {
  is_stopped_ = true;  // Until the output proves usable.
  if (!shared_) {
    prepare(shared_.emplace(*arguments_.output, Output::Naming::given));
  }
  is_stopped_ = false;
  const std::uint64_t before_bytes = shared_->size_bytes();
  try {
    const Result result = convert(input, *shared_);
    (shared_heritage_ ? *shared_heritage_ : shared_heritage_.emplace())
        .join({input.source(), result.mode});
    warn_if_kept(input);
  } catch (...) {
    is_stopped_ =
        shared_->is_broken() || (shared_->is_staged() && shared_->size_bytes() != before_bytes);
    throw;
  }
}

void Batch::warn_if_kept(const Input& input) const {
  if (arguments_.remove && input.path() != kStandardStream) {
    warn(arguments_, input.path() + " is kept: " +
                         (arguments_.is_dictionary(input.id())
                              ? "it is the dictionary"
                              : "--rm removes only a regular file, coded to a file of its own"));
  }
}

// A file with part of an input is dropped, and one that lacks an input replaces nothing.
void Batch::finish_shared(bool has_failed) {
  if (!shared_heritage_ || shared_->is_broken()) {
    return;
  }
  if (is_stopped_ || (has_failed && shared_->replaced())) {
    say(shared_->file()->name() + " is not written, since an input failed");
    return;
  }
  shared_->finish(*shared_heritage_, precious_.contains(shared_->replaced().value_or(FileId())));
}

}  // namespace huff::cli
