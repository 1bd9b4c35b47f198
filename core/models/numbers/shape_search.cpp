// The lags suggest a few sizes of a record. For each, every byte of the record is sampled as a
// field of its own, and then as the start of each wider number that the bytes' costs make
// plausible. The cheapest cut into such fields is a shortest path around the record. Last, each
// field is tried as a difference from its neighbour.
#include "models/numbers/shape_search.hpp"

#include <algorithm>
#include <bitset>
#include <utility>
#include <vector>

#include "models/numbers/sparse_search.hpp"

namespace huff::native {
namespace {

using kernels::kMaxRecordBytes;
using kernels::kWordBytes;

constexpr std::array<std::size_t, 5> kFieldSizes = {1, 2, 3, 4, 8};

// Fitting takes some microseconds for each byte of a record, which fewer records cannot repay.
constexpr std::size_t kMinRecordsToSearch = 512;
// Programs and databases show faint long periods that are no records.
constexpr std::size_t kMaxFaintRecordBytes = 32;
// A size that no lag suggests must gain more than two samples differ by chance.
constexpr std::size_t kShareForGuess = 12;
// In a smaller chunk, guesses would take longer than the coding.
constexpr std::size_t kMinBytesForGuesses = 32768;

// With more fields, trying each against its neighbour in every chunk takes too long.
constexpr std::size_t kMaxChannelsToRetry = 4;

Proposal choose_for(const FieldView& field, bool is_relative, ModelId lowest = ModelId::planes) {
  const SampleBuffer sample(field);
  if (is_relative) {
    sample.cpu().subtract(sample.data, SampleBuffer(field.neighbour()).data, sample.count,
                          sample.data);
  }
  return choose_model(sample, ModelId::any, lowest);
}

// Where differences have won once, the models below them seldom win later.
ModelId lowest_rival(const Proposal& proposal) {
  return proposal.has(ModelId::differences) ? ModelId::differences : ModelId::planes;
}

// Makes `field` relative if that is clearly better, and returns the bits that it saves.
std::uint64_t try_relative(const FieldView& view, Field& field) {
  const Proposal relative = choose_for(view, true, lowest_rival(field.proposal));
  if (relative.bits >= field.proposal.bits - field.proposal.bits / kShareToGain) {
    return 0;
  }
  field.is_relative = true;
  return std::exchange(field.proposal, relative).bits - relative.bits;
}

// Cuts a record, seen as a ring of bytes, into the fields with the least predicted size.
class FieldFitter {
 public:
  // All fields are sampled from the same records, which start at the second.
  FieldFitter(Workspace& workspace, Bytes chunk, std::size_t record_bytes)
      : workspace_(workspace),
        first_(&chunk[record_bytes]),
        records_(chunk.size() / record_bytes - 2),
        record_bytes_(record_bytes),
        proposals_(record_bytes * kFieldSizes.size(), Proposal{kNoField}) {
    for (std::size_t offset = 0; offset < record_bytes_; ++offset) {
      try_field(offset, 0);
    }
    if (is_one_number()) {
      return;
    }
    for (std::size_t offset = 0; offset < record_bytes_; ++offset) {
      for (std::size_t i = 1; i < kFieldSizes.size(); ++i) {
        if (may_be_number(offset, kFieldSizes[i]) && proposal(offset, i).chain == 0) {
          try_field(offset, i);
        }
      }
    }
  }

  [[nodiscard]] std::size_t fields_tried() const { return fields_tried_; }

  // A Shape takes 6 KiB, so it is filled in place and trials lie in the workspace.
  void find_best(Shape& shape) const {
    // Some field starts among any eight bytes.
    Cut cut = cut_from(0);
    for (std::size_t start = 1; start < std::min(record_bytes_, kWordBytes); ++start) {
      if (const Cut other = cut_from(start); other.price < cut.price) {
        cut = other;
      }
    }
    fill(cut, shape);
    // A pixel's channels pass for parts of a number until they are tried relative to each other.
    if (shape.field_count < record_bytes_ && record_bytes_ <= kMaxChannelsToRetry && !has_noise()) {
      const Scratch<Shape> bytes(workspace_);
      fill(Cut{}, *bytes);
      if (bytes->predicted_bytes() + bytes->predicted_bytes() / kShareForGuess <
          shape.predicted_bytes()) {
        shape = *bytes;
      }
    }
  }

 private:
  static constexpr std::uint64_t kNoField = UINT32_MAX;
  static constexpr std::uint64_t kConstantBits = 64;

  struct Cut {
    std::size_t start;
    std::uint64_t price;
    std::array<Byte, kMaxRecordBytes>
        sizes;  // For a field from each byte: its place in kFieldSizes.
  };

  [[nodiscard]] FieldView view(std::size_t offset, std::size_t size_bytes) const {
    return {workspace_, first_ + offset % record_bytes_, records_, record_bytes_, size_bytes};
  }

  [[nodiscard]] const Proposal& proposal(std::size_t offset, std::size_t size_index) const {
    return proposals_[offset % record_bytes_ * kFieldSizes.size() + size_index];
  }

  void try_field(std::size_t offset, std::size_t size_index) {
    ++fields_tried_;
    proposals_[offset * kFieldSizes.size() + size_index] =
        choose_for(view(offset, kFieldSizes[size_index]), false);
  }

  // Tries the whole record as a number, from where the cost of its bytes rises most. That is the
  // usual case, and if it clearly gains, no other field is worth the time.
  bool is_one_number() {
    const auto* const size = std::find(kFieldSizes.begin() + 1, kFieldSizes.end(), record_bytes_);
    if (size == kFieldSizes.end()) {
      return false;
    }
    std::uint64_t bytewise_bits = 0;
    std::size_t start = 0;
    const auto rise = [&](std::size_t offset) {
      return 16 * (proposal(offset, 0).bits + records_ / 8) /
             (proposal(offset + record_bytes_ - 1, 0).bits + records_ / 8);
    };
    for (std::size_t offset = 0; offset < record_bytes_; ++offset) {
      bytewise_bits += proposal(offset, 0).bits;
      start = rise(offset) > rise(start) ? offset : start;
    }
    try_field(start, size - kFieldSizes.begin());
    // Repeats and tables gain from any start, so they do not vouch for this one.
    const Proposal& whole = proposal(start, size - kFieldSizes.begin());
    return whole.model() != ModelId::repeats && !whole.has(ModelId::table) &&
           whole.bits < bytewise_bits - bytewise_bits / kShareForGuess;
  }

  [[nodiscard]] bool is_noise(std::size_t offset) const {
    return proposal(offset, 0).bits >= 8 * records_ - records_ / 8;
  }

  [[nodiscard]] bool has_noise() const {
    bool found = false;
    for (std::size_t offset = 0; offset < record_bytes_; ++offset) {
      found |= is_noise(offset);
    }
    return found;
  }

  // A number's top byte is no noise, and hardly costs more than the byte below it. The byte after
  // it starts another number and costs more, or is constant.
  [[nodiscard]] bool may_be_number(std::size_t offset, std::size_t size_bytes) const {
    if (size_bytes > record_bytes_ || (size_bytes == 3 && record_bytes_ % 3 != 0)) {
      return false;
    }
    const std::uint64_t below = proposal(offset + size_bytes - 2, 0).bits;
    const std::uint64_t top = proposal(offset + size_bytes - 1, 0).bits;
    const std::uint64_t after = proposal(offset + size_bytes, 0).bits;
    return !is_noise(offset + size_bytes - 1) && top <= below + records_ &&
           (after > top || (after <= kConstantBits && top > kConstantBits));
  }

  [[nodiscard]] Cut cut_from(std::size_t start) const {
    // Each field takes time, and is one more chance for a sample to flatter.
    const std::uint64_t field_price = 64 + records_ / 8;
    Cut cut{start, 0, {}};
    std::array<std::uint64_t, kMaxRecordBytes + 1> to_end;
    to_end[record_bytes_] = 0;
    for (std::size_t at = record_bytes_; at-- > 0;) {
      to_end[at] = UINT64_MAX;
      for (std::size_t i = 0; i < kFieldSizes.size() && at + kFieldSizes[i] <= record_bytes_; ++i) {
        const std::uint64_t price =
            proposal(start + at, i).bits + field_price + to_end[at + kFieldSizes[i]];
        if (price <= to_end[at]) {
          to_end[at] = price;
          cut.sizes[at] = i;
        }
      }
    }
    cut.price = to_end[0];
    return cut;
  }

  void fill(const Cut& cut, Shape& shape) const {
    shape.record_bytes = record_bytes_;
    shape.lead_bytes = cut.start;
    shape.is_sparse = false;
    shape.field_count = 0;
    for (std::size_t at = 0; at < record_bytes_; at += kFieldSizes[cut.sizes[at]]) {
      shape.field_list[shape.field_count++] = {kFieldSizes[cut.sizes[at]], false,
                                               proposal(cut.start + at, cut.sizes[at])};
    }
    relate_fields(shape);
  }

  // The first field cannot be relative, so the record starts with the one that gains least by it.
  void relate_fields(Shape& shape) const {
    const std::span<Field> fields = shape.fields();
    std::uint64_t least_gain_bits = UINT64_MAX;
    std::size_t first = 0;
    Field first_alone = fields[0];
    for (std::size_t i = 0, offset = shape.lead_bytes; i < fields.size(); ++i) {
      const Field alone = fields[i];
      const Field& before = fields[(i + fields.size() - 1) % fields.size()];
      const std::uint64_t gain_bits = fields.size() > 1 && before.size_bytes == alone.size_bytes
                                          ? try_relative(view(offset, alone.size_bytes), fields[i])
                                          : 0;
      if (gain_bits < least_gain_bits) {
        least_gain_bits = gain_bits;
        first = i;
        first_alone = alone;
        shape.lead_bytes = offset % record_bytes_;
      }
      offset += alone.size_bytes;
    }
    fields[first] = first_alone;
    std::rotate(fields.data(), &fields[first], fields.data() + fields.size());
  }

  Workspace& workspace_;
  const Byte* first_;
  std::size_t records_;
  std::size_t record_bytes_;
  std::size_t fields_tried_ = 0;
  // By offset and size.
  std::vector<Proposal> proposals_;
};

// Returns whether the chunk is sparse, and only then changes `shape`.
bool fit_sparse(Workspace& workspace, Bytes chunk, const Lags& lags, Shape& shape) {
  const auto numbers =
      lags.has_clear_period() ? std::nullopt : align_sparse_numbers(workspace, chunk);
  if (!numbers) {
    return false;
  }
  shape.record_bytes = numbers->width_bytes;
  shape.lead_bytes = numbers->offset_bytes;
  shape.is_sparse = true;
  shape.field_count = 1;
  shape.field_list[0] = {numbers->width_bytes};
  choose_models(workspace, chunk, shape);
  return true;
}

}  // namespace

Shape find_shape(Workspace& workspace, Bytes chunk, const Lags& lags, Element element,
                 std::size_t hint_bytes, std::size_t& fields_tried) {
  const auto named_bytes = static_cast<std::size_t>(element);
  Shape best;
  // Sparse numbers within named records stay one column.
  if (fit_sparse(workspace, chunk, lags, best) && named_bytes % best.record_bytes == 0) {
    return best;
  }
  if (element != Element::automatic) {
    FieldFitter(workspace, chunk, named_bytes).find_best(best);
    return best;
  }
  std::bitset<kMaxRecordBytes + 1> is_tried;
  const auto try_size = [&](std::size_t record_bytes, std::size_t share_to_gain) {
    const std::size_t most_bytes = lags.has_clear_period() ? kMaxRecordBytes : kMaxFaintRecordBytes;
    if (record_bytes > most_bytes || is_tried[record_bytes] ||
        chunk.size() < kMinRecordsToSearch * record_bytes) {
      return;
    }
    is_tried[record_bytes] = true;
    const FieldFitter fitter(workspace, chunk, record_bytes);
    fields_tried += fitter.fields_tried();
    const Scratch<Shape> shape(workspace);
    fitter.find_best(*shape);
    const std::size_t size_bytes = shape->predicted_bytes();
    if (best.field_count == 0 || size_bytes + size_bytes / share_to_gain < best.predicted_bytes()) {
      best = *shape;
    }
  };
  try_size(lags.root(), kShareToGain);
  try_size(lags.best(), kShareToGain);
  if (chunk.size() < kMinBytesForGuesses && best.record_bytes > 1) {
    return best;
  }
  try_size(hint_bytes, kShareToGain);
  // Channels that are much alike pass for one.
  if (chunk.size() >= kMinBytesForGuesses && best.field_count == 1 &&
      best.fields()[0].proposal.differences.order != 0 && best.record_bytes <= 4) {
    const std::size_t channel_bytes = best.record_bytes;
    try_size(2 * channel_bytes, kShareForGuess);
    try_size(3 * channel_bytes, kShareForGuess);
  }
  return best;
}

void choose_models(Workspace& workspace, Bytes chunk, Shape& shape) {
  const Byte* first = &chunk[shape.lead_bytes];
  std::size_t before_bytes = 0;
  for (Field& field : shape.fields()) {
    const FieldView view(workspace, first, shape.records(chunk.size()), shape.record_bytes,
                         field.size_bytes);
    const bool retries =
        field.size_bytes == before_bytes && shape.field_count <= kMaxChannelsToRetry;
    field.is_relative &= !retries;
    field.proposal = choose_for(view, field.is_relative, lowest_rival(field.proposal));
    if (retries) {
      try_relative(view, field);
    }
    first += field.size_bytes;
    before_bytes = field.size_bytes;
  }
}

}  // namespace huff::native
