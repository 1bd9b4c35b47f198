#pragma once

#include <optional>

#include "models/fields/scanner.hpp"

// What a glance tells about a chunk of text.
namespace huff::native::fields {

struct ChunkSurvey {
  std::optional<Syntax> syntax;  // Nothing if the chunk is no text.
  bool is_structured = false;
};

ChunkSurvey survey_chunk(Bytes chunk);

}  // namespace huff::native::fields
