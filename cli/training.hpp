#pragma once

#include <standard/trainer.hpp>

#include "arguments/arguments.hpp"
#include "files/attributes.hpp"
#include "files/input.hpp"
#include "files/output.hpp"

namespace huff::cli {

// `huff train`: all inputs are samples for one dictionary.
class Training {
 public:
  // `output` gets the dictionary.
  Training(const Arguments& arguments, Output& output);

  void add(const Input& input);
  // Trains, and completes the output. A dictionary holds excerpts of its samples, so it is no more
  // readable than they are.
  void finish();

 private:
  const Arguments& arguments_;
  Output& output_;
  standard::Trainer trainer_;
  Heritage heritage_;
};

}  // namespace huff::cli
