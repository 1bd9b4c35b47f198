#pragma once

#include <vector>

#include <huff/analysis.hpp>

#include "formats/native/unit_reader.hpp"

namespace huff::native {

// Adds up the blocks of native data by their model.
class ModelTally {
 public:
  // Throws Error.
  void add(Workspace& workspace, const Unit& unit, Bytes payload);
  // Takes the next whole units of one valid input.
  void add_units(Workspace& workspace, Bytes units);

  // The one with most content first.
  [[nodiscard]] std::vector<ModelShare> shares() const;

 private:
  void add_block(Workspace& workspace, const Block& block, Bytes payload);

  UnitReader reader_;
  std::vector<ModelShare> shares_;
};

}  // namespace huff::native
