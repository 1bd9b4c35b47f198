#include "models/fields/shape_fit.hpp"

#include <algorithm>

namespace huff::native::fields {
namespace {

// The first mark from `from` on, or at least the text's size. Marks are rare, so it strides.
std::size_t next_mark(Bytes text, std::size_t from) {
  constexpr std::size_t kStrideBytes = 4 * sizeof(TextVector);
  const auto marks = [](TextVector bytes) { return in_range(bytes, kDigitMark, kHoleMark); };
  for (; from + kStrideBytes <= text.size() && !is_mark(text[from]); from += kStrideBytes) {
    TextVector any{};
    for (std::size_t i = 0; i < kStrideBytes; i += sizeof(TextVector)) {
      any |= marks(load_text(&text[from + i]));
    }
    if (lane_bits(any) != 0) {
      break;
    }
  }
  return find_first(text.data(), from, text.size(), marks);
}

// Whether the literal can overlap the decimal whose mark is at `mark`.
bool fits_decimal(Bytes text, std::size_t mark, const Literal& literal, std::size_t most_digits) {
  const std::string& bytes = literal.text();
  const std::size_t suffix = mark + kDecimalMarkBytes;
  for (std::size_t start = 0; start < bytes.size() && start <= mark && suffix <= text.size();
       ++start) {
    std::size_t digits = 0;
    bool has_point = false;
    for (std::size_t at = start; at < bytes.size();) {
      if (bytes[at] != '-' || at != start) {
        if (!has_point && agrees(literal, at, &text[mark + 1], 1)) {
          has_point = true;
        } else if (!is_digit(bytes[at]) || ++digits > most_digits) {
          break;
        }
      }
      const std::size_t rest_bytes = bytes.size() - ++at;
      if (suffix + rest_bytes <= text.size() && agrees(literal, 0, &text[mark - start], start) &&
          agrees(literal, at, text.data() + suffix, rest_bytes)) {
        return true;
      }
    }
  }
  return false;
}

// Whether the literal fits a shape of digits or a stencil that has its byte `first` at `mark`, and
// no mark under the bytes before that. Collects its bytes in the holes.
bool fits_marks(const Byte* mark, std::size_t first, const Literal& literal, std::string& holes) {
  const std::string& bytes = literal.text();
  holes.clear();
  for (std::size_t at = first; at < bytes.size(); ++at, ++mark) {
    if (*mark == kHoleMark) {
      holes += bytes[at];
    } else if (*mark == kDigitMark || *mark == kSixMark ? !is_digit(bytes[at])
                                                        : !agrees(literal, at, mark, 1)) {
      return false;
    }
  }
  return agrees(literal, 0, mark - bytes.size(), first);
}

}  // namespace

bool agrees(const Literal& literal, std::size_t from, const Byte* text, std::size_t size_bytes) {
  return std::equal(text, text + size_bytes, &literal.text()[from], [&](char own, char wanted) {
    return (literal.ignores_case() ? to_lower(own) : own) == wanted;
  });
}

ShapeFit::ShapeFit(Bytes text, const Literal& literal, std::size_t most_digits) {
  const std::size_t size_bytes = literal.text().size();
  const bool has_digits = std::any_of(literal.text().begin(), literal.text().end(), is_digit);
  std::string in_holes;
  for (std::size_t from = 0, mark = 0; (mark = next_mark(text, from)) < text.size();
       from = mark + 1) {
    if (text[mark] == kDecimalMark) {
      if (fits_decimal(text, mark, literal, most_digits)) {
        fits_number = true;
        end = mark + 1;
      }
      continue;
    }
    const bool may_fit = has_digits || text[mark] == kHoleMark;
    for (std::size_t first = 0; may_fit && first < size_bytes && first <= mark - from; ++first) {
      if (mark - first + size_bytes <= text.size() &&
          fits_marks(&text[mark], first, literal, in_holes)) {
        end = mark + 1;
        fits_number |= in_holes.empty();
        if (!in_holes.empty() && holes.size() <= kMaxHoles) {
          holes.insert(in_holes);
        }
      }
    }
  }
}

}  // namespace huff::native::fields
