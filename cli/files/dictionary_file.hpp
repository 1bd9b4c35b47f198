#pragma once

#include <string>

#include <huff/dictionary.hpp>

#include "files/input.hpp"

namespace huff::cli {

// The file of -D. A regular file is mapped, and anything else is read into memory.
//
// A mapping shows what other programs write to the file, so each result must be followed by
// require_unchanged(). A read of a part that they have cut off ends huff with an error.
class DictionaryFile {
 public:
  explicit DictionaryFile(const std::string& path);

  [[nodiscard]] const Dictionary& dictionary() const { return dictionary_; }
  [[nodiscard]] FileId id() const { return input_.id(); }
  void require_unchanged() const;

 private:
  Input input_;
  Dictionary dictionary_;
};

}  // namespace huff::cli
