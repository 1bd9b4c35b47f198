#include "formats/native/code_design.hpp"

#include <algorithm>

#include "huffman/code_lengths.hpp"

namespace huff::native {

std::optional<Code> design_code(const Sample& sample) {
  std::optional<Code> result(std::in_place);
  Code& code = *result;
  std::array<std::uint32_t, 257> counts;
  const unsigned rare = sample.is_exact ? 0 : 1;
  std::size_t size = 0;
  std::uint32_t escaped = sample.total;
  for (unsigned value = 0; value < 256; ++value) {
    const std::uint32_t count = sample.counts.of[value];
    code.symbols[size] = value;
    counts[size] = count;
    size += count > rare;
    escaped -= count > rare ? count : 0;
  }
  const bool has_escape = !sample.is_exact && size < 256;
  counts[size] = escaped + 1;
  limited_code_lengths({counts.data(), size + has_escape}, 12,
                       {code.lengths_bits.data(), size + has_escape});
  code.size = size;
  code.escape_bits = has_escape ? code.lengths_bits[size] : 0;
  if (size == 256 && *std::max_element(&code.lengths_bits[0], &code.lengths_bits[256]) == 8) {
    return std::nullopt;
  }
  return result;
}

}  // namespace huff::native
