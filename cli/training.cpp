#include "training.hpp"

#include <stdexcept>

#include <huff/error.hpp>

#include "transfer.hpp"

namespace huff::cli {

Training::Training(const Arguments& arguments, Output& output)
    : arguments_(arguments), output_(output), trainer_(arguments.training) {}

void Training::add(const Input& input) {
  if (output_.replaced() == input.id()) {
    throw std::runtime_error(input.file().name() + " is both a sample and the output");
  }
  Transfer transfer(arguments_, input, output_);
  for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
    trainer_.write_all(bytes, output_);
  }
  trainer_.end_sample();
  heritage_.join({input.source(), std::nullopt});
}

void Training::finish() {
  try {
    trainer_.finish_all(output_);
  } catch (const Error& error) {
    const char* const hint = arguments_.training.by_lines ? "" : " (--lines takes one a line)";
    throw std::runtime_error(error.what() + std::string(hint));
  }
  // Data that is encoded with the dictionary is lost without it.
  output_.finish(heritage_, true);
}

}  // namespace huff::cli
