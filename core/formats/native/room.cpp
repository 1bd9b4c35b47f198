#include "formats/native/room.hpp"

#include <vector>

#include "support/per_thread.hpp"

namespace huff::native {
namespace {

// Loans end in the reverse order of their start.
struct Lender {
  std::vector<LazySegmentMemory> memories;
  std::size_t lent = 0;
};

}  // namespace

SegmentLoan::SegmentLoan() {
  Lender& lender = per_thread<Lender>();
  if (lender.lent == lender.memories.size()) {
    lender.memories.emplace_back();
  }
  memory_ = lender.memories[lender.lent].data();
  ++lender.lent;
}

SegmentLoan::~SegmentLoan() { --per_thread<Lender>().lent; }

Room::Room(Sink& out, std::size_t size_bytes)
    : out_(out),
      data_(size_bytes <= Sink::kMaxReserveBytes || out.offers_large(size_bytes)
                ? reinterpret_cast<Byte*>(out.reserve(size_bytes))
                : loan_.emplace().data()) {}

void Room::commit(std::size_t size_bytes) {
  if (loan_) {
    out_.append_large(std::as_bytes(std::span(data_, size_bytes)));
  } else {
    out_.commit(size_bytes);
  }
}

}  // namespace huff::native
