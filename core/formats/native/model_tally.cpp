#include "formats/native/model_tally.hpp"

#include <algorithm>

#include "formats/native/segment_memory.hpp"
#include "formats/native/unit_walker.hpp"
#include "models/segment_decoder.hpp"
#include "models/table.hpp"

namespace huff::native {

void ModelTally::add(const Unit& unit, Bytes payload) {
  unit.locating_faults([&] {
    if (unit.kind == Unit::Kind::version1_block) {
      add_block(unit.body, payload);
    } else if (unit.body.content_bytes != 0) {
      for (BlockReader row(unit.body, payload); row.next();) {
        add_block(row.block(), row.payload());
      }
    }
  });
}

void ModelTally::add_units(Bytes units) {
  while (!units.empty()) {
    const Unit& unit = reader_.read(units);
    add(unit, units.subspan(unit.header_bytes));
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

void ModelTally::add_block(const Block& block, Bytes payload) {
  const std::string_view model = model_name(Workspace::of_thread(), block, payload);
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
  const Buffer payload(Workspace::of_thread(), sizeof(native::SegmentMemory));
  while (const native::Unit* unit = units.next()) {
    if (unit->body.content_bytes != 0) {
      tally.add(*unit, units.read_payload(payload.data()));
    }
  }
  return tally.shares();
}

}  // namespace huff
