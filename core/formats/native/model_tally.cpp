#include "formats/native/model_tally.hpp"

#include <algorithm>

#include "formats/native/unit_walker.hpp"
#include "models/segment_decoder.hpp"
#include "models/table.hpp"

namespace huff::native {

void ModelTally::add(Workspace& workspace, const Unit& unit, Bytes payload) {
  unit.locating_faults([&] {
    if (unit.kind == Unit::Kind::version1_block) {
      add_block(workspace, unit.body, payload);
    } else if (unit.body.content_bytes != 0) {
      for (BlockReader blocks(unit.body, payload); blocks.next();) {
        add_block(workspace, blocks.block(), blocks.payload());
      }
    }
  });
}

void ModelTally::add_units(Workspace& workspace, Bytes units) {
  while (!units.empty()) {
    const Unit& unit = reader_.read(units);
    add(workspace, unit, units.subspan(unit.header_bytes));
    units = units.subspan(unit.header_bytes + unit.body.payload_bytes);
  }
}

std::vector<ModelShare> ModelTally::shares() const {
  std::vector<ModelShare> sorted = shares_;
  std::stable_sort(sorted.begin(), sorted.end(), [](const ModelShare& a, const ModelShare& b) {
    return a.content_bytes > b.content_bytes;
  });
  return sorted;
}

void ModelTally::add_block(Workspace& workspace, const Block& block, Bytes payload) {
  const std::string_view model = model_name(workspace, block, payload);
  auto share = std::find_if(shares_.begin(), shares_.end(),
                            [&](const ModelShare& other) { return other.model == model; });
  if (share == shares_.end()) {
    share = shares_.insert(share, {std::string(model)});
  }
  share->content_bytes += block.content_bytes;
  share->coded_bytes += block.payload_bytes;
}

}  // namespace huff::native

namespace huff {

std::vector<ModelShare> model_shares(Source& in) {
  native::UnitWalker units(in);
  native::ModelTally tally;
  Workspace& workspace = Workspace::of_thread();
  while (const native::Unit* unit = units.next()) {
    if (unit->body.content_bytes != 0) {
      const Buffer payload(workspace, unit->body.payload_bytes);
      tally.add(workspace, *unit, units.read_payload(payload.data()));
    }
  }
  return tally.shares();
}

}  // namespace huff
