#pragma once

#include <optional>
#include <string_view>

#include "entropy/payload_reader.hpp"
#include "entropy/payload_writer.hpp"
#include "models/numbers/column.hpp"

// A model codes a column as planes, or as other columns whose models have lower numbers.
// docs/internals/native-numbers.md specifies each.
namespace huff::native {

// The values are the format's.
enum class ModelId : Byte {
  planes = 1,
  rotated = 2,
  lengths = 3,
  table = 4,
  differences = 5,
  multiples = 6,
  decimals = 7,
  repeats = 8,
  // Above all that are assigned.
  any = 9,
};

// Samples are noisy, so a slower way of coding must gain this share to be chosen.
inline constexpr std::uint64_t kShareToGain = 64;

// How a column would be coded: by a model, the column that this makes by another, and so on.
struct Proposal {
  // The highest model of the chain below `limit`.
  [[nodiscard]] ModelId model(ModelId limit = ModelId::any) const {
    return static_cast<ModelId>(std::bit_width(chain & (bit(limit) - 1)) - 1);
  }
  [[nodiscard]] bool has(ModelId id) const { return (chain & bit(id)) != 0; }
  static constexpr unsigned bit(ModelId id) { return 1U << static_cast<unsigned>(id); }

  std::uint64_t bits;  // Predicted, for the whole column.
  unsigned chain = 0;  // A bit for each model. choose_model() sets the highest.
  // The highest model fits so well that those below it need no trial.
  bool is_sure = false;
  // Each belongs to one model.
  kernels::Differences differences{};
  kernels::Multiples multiples{};
  unsigned digits = 0;
  kernels::Repeats repeats{};
};

struct Model {
  std::string_view name;
  std::size_t min_width_bytes;
  // Nothing, where the sample shows at little cost that the model has no chance.
  std::optional<Proposal> (*propose)(const ColumnSample& sample);
  // May spoil the column. Returns false, with nothing spoilt or written, if it cannot code it.
  bool (*write)(const Column& column, const Proposal& proposal, PayloadWriter& out);
  // Fills the column from any payload, or throws Damage or UnknownFeature.
  void (*read)(PayloadReader& in, const Column& column);
};

extern const Model kPlanesModel;
extern const Model kRotatedModel;
extern const Model kLengthsModel;
extern const Model kTableModel;
extern const Model kDifferencesModel;
extern const Model kMultiplesModel;
extern const Model kDecimalsModel;
extern const Model kRepeatsModel;

// Throws UnknownFeature.
const Model& model_of(ModelId id);

// The best of the models below `limit`. Those below `lowest` are tried only if no other applies.
// No column here is empty.
Proposal choose_model(const ColumnSample& sample, ModelId limit, ModelId lowest = ModelId::planes);

// Writes the part of the proposal's chain below `limit`. These two may spoil the column.
void write_column(const Column& column, const Proposal& proposal, ModelId limit,
                  PayloadWriter& out);
// Chooses from a sample of its own.
void write_column(const Column& column, ModelId limit, PayloadWriter& out);

void read_column(PayloadReader& in, const Column& column, ModelId limit);

// One number of the column's width.
std::uint64_t read_number(PayloadReader& in, const Column& column);

}  // namespace huff::native
