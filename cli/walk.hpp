#pragma once

#include <functional>
#include <string>

#include "arguments/arguments.hpp"
#include "files/input.hpp"

namespace huff::cli {

struct InputName {
  std::string path;
  bool is_found;  // By -r, and not named by the user.

  [[nodiscard]] Input open() const;
};

// Calls `take` for each input, and with -r for the regular files in each folder, by name. It
// reports a failure and goes on. Returns the exit status. `enter` gets each folder before its
// files. Without it, the journals of an archive are left out.
int for_each_input(const Arguments& arguments, const std::function<void(const InputName&)>& take,
                   const std::function<void(const std::string& folder)>& enter = {});

}  // namespace huff::cli
