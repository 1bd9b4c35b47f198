#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <huff/analysis.hpp>

#include "arguments/arguments.hpp"
#include "files/attributes.hpp"
#include "files/input.hpp"
#include "files/output.hpp"

namespace huff::cli {

struct Result {
  Format format;
  std::uint64_t original_bytes;
  // Unset where the format cannot hold the input, and for a range.
  std::optional<std::uint64_t> compressed_bytes;
  Heritage heritage;
  // For -l -v of native data.
  std::vector<ModelShare> models = {};
  std::optional<std::uint32_t> dictionary_id = std::nullopt;
};

// Encodes, decodes, lists or analyses one input, and leaves `output` unfinished. After a failure,
// an output in place has got all that was coded before it.
Result run_command(const Arguments& arguments, const Input& input, Output& output);

// The lines of -v, under `title` if there is one.
void print_sizes(std::string_view title, const Result& result);

}  // namespace huff::cli
