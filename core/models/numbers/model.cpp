#include "models/numbers/model.hpp"

#include <array>
#include <string>

namespace huff::native {
namespace {

// In the order of their numbers, from 1.
constexpr std::array kModels = {&kPlanesModel,   &kRotatedModel,     &kLengthsModel,
                                &kTableModel,    &kDifferencesModel, &kMultiplesModel,
                                &kDecimalsModel, &kRepeatsModel};
static_assert(kModels.size() + 1 == static_cast<std::size_t>(ModelId::any));

}  // namespace

const Model& model_of(ModelId id) {
  if (id < ModelId::planes || id >= ModelId::any) {
    throw UnknownFeature("column model " + std::to_string(static_cast<unsigned>(id)));
  }
  return *kModels[static_cast<std::size_t>(id) - 1];
}

Proposal choose_model(const ColumnSample& sample, ModelId limit, ModelId lowest) {
  Proposal best{UINT64_MAX / 2};
  for (auto i = static_cast<std::size_t>(limit) - 1; i != 0 && !best.is_sure; --i) {
    const auto id = static_cast<ModelId>(i);
    const Model& model = model_of(id);
    if (id < lowest && best.chain != 0) {
      break;
    }
    if (sample.width_bytes < model.min_width_bytes) {
      continue;
    }
    if (const std::optional<Proposal> proposal = model.propose(sample);
        proposal && proposal->bits <= best.bits + best.bits / kShareToGain) {
      best = *proposal;
      best.chain |= Proposal::bit(id);
    }
  }
  best.bits += 8;
  best.is_sure = false;
  return best;
}

void write_column(const Column& column, const Proposal& proposal, ModelId limit,
                  PayloadWriter& out) {
  const ModelId id = proposal.model(limit);
  const PayloadWriter before = out;
  out.put(static_cast<Byte>(id));
  if (!model_of(id).write(column, proposal, out)) {
    out = before;
    write_column(column, id, out);
  }
}

void write_column(const Column& column, ModelId limit, PayloadWriter& out) {
  const Proposal proposal = choose_model(SampleBuffer(FieldView(column)), limit);
  write_column(column, proposal, limit, out);
}

void read_column(PayloadReader& in, const Column& column, ModelId limit) {
  const auto id = static_cast<ModelId>(*in.take(1));
  const Model& model = model_of(id);
  if (id >= limit || column.width_bytes < model.min_width_bytes) {
    throw Damage("it has a column whose model may not stand there");
  }
  model.read(in, column);
}

std::uint64_t read_number(PayloadReader& in, const Column& column) {
  std::uint64_t number = 0;
  std::memcpy(&number, in.take(column.width_bytes), column.width_bytes);
  return number;
}

}  // namespace huff::native
