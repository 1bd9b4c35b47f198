#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <huff/options.hpp>

#include "engine/workspace.hpp"

namespace huff::native {

inline constexpr int kMinFieldsLevel = 3;

// Codes each run of chunks with one syntax as a field block. Only the block itself tells its size,
// so all are coded at once, and the segment then takes those that beat the other models.
class FieldCoder {
 public:
  struct Run {
    std::size_t from;
    std::size_t to;
    Bytes payload;
    std::size_t quick_bytes;  // The payload's size at kMinFieldsLevel, so all levels judge alike.
    bool is_sure;             // The other models need not be tried.
  };

  FieldCoder(Workspace& workspace, Bytes content, int level, Element element);

  [[nodiscard]] std::span<Run> runs() { return runs_; }
  // How much of the content is in runs that are sure.
  [[nodiscard]] std::size_t sure_bytes() const;

 private:
  const Buffer payloads_;  // Each lies where its run does in the content.
  std::vector<Run> runs_;
};

}  // namespace huff::native
