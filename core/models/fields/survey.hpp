#pragma once

#include <cstddef>
#include <optional>

#include "models/fields/splitter.hpp"
#include "models/fields/tuning.hpp"

// What samples tell about a text before it is split.
namespace huff::native::fields {

struct ChunkSurvey {
  std::optional<Syntax> syntax;  // Nothing if the chunk is no text.
  bool is_structured = false;
};

ChunkSurvey survey_chunk(Bytes chunk);

// Splits samples of `text`, and sets the rules of their places: which hold a constant, and which
// hold strings to cut into words. Returns false if the samples show no templates.
bool learn_places(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                  Places& places);

}  // namespace huff::native::fields
