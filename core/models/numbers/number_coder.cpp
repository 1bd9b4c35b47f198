// A chunk is written in the *simple* way of level 0, or as records of some *shape*. The coder keeps
// the last shape that it found, with a count of *chances*, and is in one of three states:
// - It has no shape (no chances). It writes the simple way, and searches when the predicted size of
//   that moves, because the data has then changed.
// - It has a shape. For each chunk it predicts records anew, and writes them if they win. A win
//   restores the chances, and a loss takes some. It searches again when the shape's lead collapses,
//   or when the sizes drift and the lags no longer show the record's size.
// - It has just searched where the data changed, in a chunk that may hold both kinds. That result
//   is *provisional*, so it searches the next chunk too.
// All its searches share a budget of effort, which grows with the bytes coded.
#include "models/numbers/number_coder.hpp"

#include <algorithm>

#include "entropy/plane_encoder.hpp"
#include "models/bytes/chunk_encoder.hpp"
#include "models/numbers/shape_search.hpp"

namespace huff::native {
namespace {

// One round of lags shows a change. Telling a record from its parts takes more.
constexpr std::size_t kBytesPerLagRound = 32768;
// A size that drifts by this share calls for a look at the lags, and one that jumps for a search.
constexpr std::size_t kShareOfDrift = 32;
constexpr std::size_t kShareOfJump = 6;
// With no shape in use, search again when the size moves by 5%: the cost of byte planes barely
// changes when floats become decimals.
constexpr std::size_t kShareOfIdleJump = 20;
// How far off the prediction for a shape can be, and the one for the simple way.
constexpr std::size_t kShareOfDoubt = 16;
constexpr std::size_t kShareOfSimpleError = 32;
// The latter counts a table for each plane, also for a run.
constexpr std::size_t kTooSmallToPredictBytes = 256;
// Searches take time by the fields that they try, and may try one for so many bytes of input.
constexpr std::size_t kBytesPerEffort = 4096;
// What seldom changes the outcome is done for only one chunk in so many.
constexpr std::size_t kChunksPerTurn = 4;
// A shape that has paid once may fail so often in a row.
constexpr unsigned kChances = 3;

bool differ(std::size_t a, std::size_t b, std::size_t share) {
  return std::max(a, b) - std::min(a, b) > std::max(a, b) / share + 1;
}

bool is_only_planes(const Shape& shape) {
  return std::all_of(shape.fields().begin(), shape.fields().end(), [](const Field& field) {
    return field.proposal.model() <= ModelId::rotated && !field.is_relative;
  });
}

// Of the differences of all fields; 0 if one has none.
unsigned lowest_order(const Shape& shape) {
  unsigned order = kernels::kMaxOrder;
  for (const Field& field : shape.fields()) {
    order = std::min(order, field.proposal.differences.order);
  }
  return order;
}

std::size_t most_chunk_bytes(const SegmentJob& job) {
  return std::min(job.content.size(), kChunkBytes);
}

// A plane asks for enough bytes to be stored, however small it turns out.
std::size_t records_capacity(std::size_t chunk_bytes) { return 2 * chunk_bytes + kPlaneSlackBytes; }

}  // namespace

NumberCoder::NumberCoder(Contest& contest)
    : job_(contest),
      records_payload_(workspace_, records_capacity(most_chunk_bytes(contest))),
      simple_payload_(workspace_, most_chunk_bytes(contest) + kChunkSlackBytes) {
  contest.yardstick = this;
}

Bid NumberCoder::bid(std::size_t end) {
  BlockWriter& blocks = job_.blocks;
  const std::size_t from = blocks.done_bytes();
  const std::size_t to = std::min(from + kChunkBytes, end);
  if (job_.level == 0) {
    blocks.add(encode_chunk(workspace_, blocks.rest().first(to - from), element_,
                            blocks.header_bytes(), blocks.payload() - blocks.header_bytes()),
               blocks.payload());
  } else {
    measure(from, to);
    blocks.add(coded_->blocks, coded_->first_payload);
    forget();
  }
  return {to, SIZE_MAX};
}

Yardstick::Forecast NumberCoder::forecast(std::size_t from, std::size_t to) {
  if (has_planned(from, to) && forecast_) {
    return *forecast_;
  }
  // Where another model keeps a long block open, as in programs, records get a turn only now and
  // then.
  const bool tries_records =
      from - job_.blocks.done_bytes() <= kChunkBytes || from / kChunkBytes % kChunksPerTurn == 0;
  plan(from, to, tries_records);
  if (records_bytes_ || simple_.layout) {
    return *(forecast_ = {std::min(records_bytes_.value_or(SIZE_MAX), simple_.size_bytes), true});
  }
  // Between its turns, text is taken to cost what it last did.
  const bool is_text = simple_.size_bytes == 0 && chunk_.size() == kChunkBytes;
  const std::size_t size_bytes =
      is_text && !tries_records && text_bytes_ != 0 ? text_bytes_ : predicted_bytes(chunk_);
  text_bytes_ = is_text ? size_bytes : 0;
  return *(forecast_ = {size_bytes, size_bytes > chunk_.size() - chunk_.size() / 16});
}

Yardstick::Measure NumberCoder::measure(std::size_t from, std::size_t to) {
  if (!has_planned(from, to) || (!has_tried_records_ && simple_.size_bytes != 0)) {
    plan(from, to, true);
  }
  if (!coded_) {
    coded_ = code();
  }
  const bool has_records = coded_->blocks.begin()->type == BlockType::records;
  return {coded_->size_bytes, has_records, has_records && shape_.is_sparse};
}

void NumberCoder::plan(std::size_t from, std::size_t to, bool tries_records) {
  has_tried_records_ = tries_records;
  chunk_ = job_.content.subspan(from, to - from);
  forecast_.reset();
  records_bytes_.reset();
  coded_.reset();
  if (from % kMaxSegmentBytes == 0) {
    // A shape that is merely good enough would otherwise last for all of a large segment.
    searched_.reset();
    simple_ = {};
    chances_ = 0;
  }
  const auto simple = weigh_layouts(chunk_, element_, simple_);
  const std::size_t last_bytes = simple_.size_bytes;
  simple_ = simple.value_or(LayoutChoice{});
  if (simple && tries_records) {
    plan_records(from, !differ(last_bytes, simple_.size_bytes, kShareOfDoubt));
  }
}

void NumberCoder::plan_records(std::size_t offset_bytes, bool is_steady) {
  const auto forced_bytes = static_cast<std::size_t>(element_);
  if (chunk_.size() < std::max({Lags::kMinChunkBytes, kMinRecords * forced_bytes,
                                kMinRecords * shape_.record_bytes})) {
    return;
  }
  if (chances_ != 0) {
    const std::size_t size = shape_.record_bytes;
    shape_.lead_bytes = (phase_bytes_ + size - offset_bytes % size) % size;
    // Dense numbers, such as audio, lose little under the models of an earlier chunk.
    const bool keeps_models = is_steady && chances_ == kChances &&
                              offset_bytes / kChunkBytes % kChunksPerTurn != 0 &&
                              shape_.predicted_bytes() > chunk_.size() / 4;
    if (!keeps_models) {
      choose_models(workspace_, chunk_, shape_);
    }
    records_bytes_ = shape_.predicted_bytes();
  }
  const bool searches = (chunk_.size() >= kMinSearchedBytes || forced_bytes != 0) &&
                        effort_ <= kernels::kMaxRecordBytes / 2 + offset_bytes / kBytesPerEffort &&
                        has_changed();
  if (searches) {
    search(offset_bytes);
  }
  if (records_bytes_ && shape_.is_sparse) {
    records_bytes_ = std::min(code_records(), chunk_.size());
  }
  // Neighbouring weights may be alike too, but seldom so much that level 0 or a second order gains.
  const bool has_delta =
      simple_.layout && simple_.layout->type.transform == kernels::Transform::delta;
  is_smooth_ = lowest_order(shape_) >= (has_delta || is_smooth_ ? 1 : 2);
  // The prediction leaves out what floors gain, so smooth numbers get the benefit of the doubt.
  const std::size_t doubt_bytes = is_smooth_ ? simple_.size_bytes / kShareOfDoubt : 0;
  if (records_bytes_ && *records_bytes_ > size_to_beat() + doubt_bytes) {
    records_bytes_.reset();
    --chances_;
  }
  if (searches) {
    // A chunk in which the data changes holds both kinds, so the next one is searched too.
    is_provisional_ = searched_ && !is_provisional_ && chances_ != 0;
    searched_ = landmarks();
  }
}

void NumberCoder::search(std::size_t offset_bytes) {
  const Lags lags(chunk_, 1 + (chunk_.size() - 1) / kBytesPerLagRound);
  best_lag_ = lags.best();
  shape_ = find_shape(workspace_, chunk_, lags, element_, simple_.width_bytes(), effort_);
  phase_bytes_ = (offset_bytes + shape_.lead_bytes) % shape_.record_bytes;
  records_bytes_ = shape_.predicted_bytes();
  // The first chunk of audio may be a silence that proves nothing.
  chances_ = lowest_order(shape_) != 0 ? 2 : 1;
  effort_ += shape_.record_bytes;
}

NumberCoder::Landmarks NumberCoder::landmarks() const {
  const std::size_t best_bytes = std::min(records_bytes_.value_or(SIZE_MAX), simple_.size_bytes);
  return {simple_.width_bytes(), 1024 * simple_.size_bytes / chunk_.size(),
          1024 * best_bytes / chunk_.size()};
}

bool NumberCoder::has_changed() const {
  if (!searched_ || is_provisional_) {
    return true;
  }
  const Landmarks now = landmarks();
  const Landmarks& then = *searched_;
  if (chances_ == 0) {
    if (now.simple_width_bytes != then.simple_width_bytes ||
        differ(now.simple_size, then.simple_size, kShareOfIdleJump)) {
      return true;
    }
  } else if (4 * (now.simple_size - now.best_size) <= then.simple_size - then.best_size &&
             (differ(then.simple_size, then.best_size, kShareOfJump) ||
              differ(now.best_size, then.best_size, kShareOfJump))) {
    // Audio grows louder and timestamps denser, but the right shape then keeps its lead.
    return true;
  }
  if (element_ != Element::automatic ||
      (!differ(now.simple_size, then.simple_size, kShareOfDrift) &&
       !differ(now.best_size, then.best_size, kShareOfDrift))) {
    return false;
  }
  const Lags lags(chunk_, 1);
  return !lags.is_period(best_lag_) && !lags.is_period(shape_.record_bytes);
}

// Planes are as quick in records as in a typed block. The other models take twice as long, which
// for dense floats such as weights, where speed counts most, is worth it only for a clear gain.
std::size_t NumberCoder::size_to_beat() const {
  constexpr std::size_t kShareForPlanes = 40;
  constexpr std::size_t kShareForDenseFloats = 12;
  const std::size_t size_bytes = simple_.size_bytes;
  if (is_only_planes(shape_)) {
    return size_bytes - size_bytes / kShareForPlanes;
  }
  const bool are_dense_floats = simple_.layout && !is_smooth_ && size_bytes > chunk_.size() * 5 / 8;
  return size_bytes - size_bytes / (are_dense_floats ? kShareForDenseFloats : kShareToGain);
}

NumberCoder::Coded NumberCoder::code() {
  if (!records_bytes_) {
    return code_simple();
  }
  // The plan for a sparse chunk has coded it.
  const std::size_t size_bytes = shape_.is_sparse ? *records_bytes_ : code_records();
  // Writing in vain takes far longer than predicting in vain.
  chances_ = size_bytes <= size_to_beat() ? kChances : chances_ - std::min(chances_, 2U);
  if (size_bytes > simple_.size_bytes - simple_.size_bytes / kShareOfSimpleError ||
      size_bytes < kTooSmallToPredictBytes) {
    const Coded simple = code_simple();
    if (size_bytes >= chunk_.size() ||
        simple.size_bytes <= size_bytes + size_bytes / kShareToGain) {
      return simple;
    }
  }
  return {{{{{BlockType::records, chunk_.size(), size_bytes}}}, 1},
          records_payload_.data(),
          size_bytes};
}

// Returns the payload's size, which may be above the chunk's.
std::size_t NumberCoder::code_records() const {
  PayloadWriter writer(workspace_, {records_payload_.data(), records_capacity(chunk_.size())});
  write_records(chunk_, shape_, writer);
  return writer.size_bytes();
}

NumberCoder::Coded NumberCoder::code_simple() const {
  const BlockWriter& blocks = job_.blocks;
  const std::size_t header_bytes = blocks.header_bytes();
  Byte* const payload = chunk_.data() == blocks.rest().data()
                            ? blocks.payload()
                            : simple_payload_.data() + header_bytes;
  if (simple_.layout) {
    if (const Block block = encode_typed(workspace_, chunk_, *simple_.layout, payload);
        block.payload_bytes <= block.content_bytes) {
      return {{{block}, 1}, payload, block.payload_bytes};
    }
  }
  Coded coded{encode_chunk(workspace_, chunk_, Element::one, header_bytes, payload - header_bytes),
              payload, 0};
  for (const Block& block : coded.blocks) {
    coded.size_bytes += block.payload_bytes + (&block == coded.blocks.begin() ? 0 : header_bytes);
  }
  return coded;
}

}  // namespace huff::native
