// Compares three of the literal's bytes with a vector of positions at once, and the whole literal
// only where all three agree. Two would not do for IDs in a log full of IDs, whose 16 digits agree
// often.
#include <algorithm>
#include <bit>
#include <vector>

#include <huff/literal.hpp>

#include "kernels/baseline.hpp"
#include "kernels/per_cpu.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace huff {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// Each gives the positions from `start` on at which all probes agree, as kBits bits for each.
struct BaselineLanes {
  static constexpr std::size_t kCount = 16;
  static constexpr unsigned kBits = kernels::kBitsPerLane;

  template <typename Probes>
  static std::uint64_t agree(const char* start, const Probes& probes) {
    kernels::TextVector all = ~kernels::TextVector{};
    for (const auto& [at, byte, case_bit] : probes) {
      all &= (kernels::load_text(reinterpret_cast<const std::uint8_t*>(start + at)) |
              static_cast<std::int8_t>(case_bit)) == static_cast<std::int8_t>(byte);
    }
    return kernels::lane_bits(all);
  }
};

#ifdef __x86_64__
struct Avx2Lanes {
  static constexpr std::size_t kCount = 64;
  static constexpr unsigned kBits = 1;

  template <typename Probes>
  [[gnu::target("avx2")]] static std::uint64_t agree(const char* start, const Probes& probes) {
    std::uint64_t bits = 0;
    for (std::size_t half = 0; half < kCount; half += sizeof(__m256i)) {
      __m256i all = _mm256_set1_epi8(-1);
      for (const auto& [at, byte, case_bit] : probes) {
        const __m256i bytes =
            _mm256_loadu_si256(reinterpret_cast<const __m256i*>(start + half + at));
        all &= _mm256_cmpeq_epi8(bytes | _mm256_set1_epi8(case_bit), _mm256_set1_epi8(byte));
      }
      bits |= std::uint64_t{static_cast<std::uint32_t>(_mm256_movemask_epi8(all))} << half;
    }
    return bits;
  }
};
#endif

// Lower for a byte that logs have more of.
std::size_t rarity(char byte) {
  constexpr std::string_view kCommonFirst = "\" e0ta1:sion2r,.c-d3l54m6p87u9fb/_gh";
  return std::min(kCommonFirst.find(byte), kCommonFirst.size());
}

}  // namespace

Literal::Literal(std::string text, bool ignores_case)
    : text_(std::move(text)), ignores_case_(false) {
  const auto is_letter = [](char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; };
  if (ignores_case && std::any_of(text_.begin(), text_.end(), is_letter)) {
    ignores_case_ = true;
    std::transform(text_.begin(), text_.end(), text_.begin(), to_lower);
  }
  // Neighbours often come together, so each third of the literal gives its rarest byte.
  for (std::size_t i = 0; i < probes_.size(); ++i) {
    const std::size_t from = i * text_.size() / probes_.size();
    const std::string_view third = std::string_view(text_).substr(
        from, std::max<std::size_t>((i + 1) * text_.size() / probes_.size() - from, 1));
    const auto is_commoner = [](char a, char b) { return rarity(a) < rarity(b); };
    const std::size_t at =
        from + (std::max_element(third.begin(), third.end(), is_commoner) - third.begin());
    probes_[i] = {at, text_[at], ignores_case_ && is_letter(text_[at]) ? '\x20' : '\0'};
  }
}

std::size_t Literal::find(std::string_view text, std::size_t from) const {
#ifdef __x86_64__
  if (active_cpu() != Cpu::portable) {
    kernels::call_compiled_for_avx2([&] { from = find_with<Avx2Lanes>(text, from); });
    return from;
  }
#endif
  return find_with<BaselineLanes>(text, from);
}

template <typename Lanes>
std::size_t Literal::find_with(std::string_view text, std::size_t from) const {
  const std::array probes = probes_;
  const std::size_t size_bytes = text_.size();
  std::size_t compared_bytes = 0;
  std::size_t at = from;
  for (; at + Lanes::kCount + size_bytes <= text.size(); at += Lanes::kCount) {
    for (std::uint64_t bits = Lanes::agree(&text[at], probes); bits != 0; bits &= bits - 1) {
      const std::size_t start = at + std::countr_zero(bits) / Lanes::kBits;
      const std::size_t equal_bytes = agreeing_bytes(&text[start]);
      if (equal_bytes == size_bytes) {
        return start;
      }
      compared_bytes += equal_bytes;
      if (compared_bytes > 16 * (at - from + size_bytes)) {
        return find_in_linear_time(text, start);
      }
    }
  }
  for (; at + size_bytes <= text.size(); ++at) {
    if (agreeing_bytes(&text[at]) == size_bytes) {
      return at;
    }
  }
  return kNowhere;
}

std::size_t Literal::agreeing_bytes(const char* start) const {
  std::size_t count = 0;
  while (count < text_.size() &&
         text_[count] == (ignores_case_ ? to_lower(start[count]) : start[count])) {
    ++count;
  }
  return count;
}

// Knuth, Morris and Pratt's search, for a text that nearly holds the literal again and again.
std::size_t Literal::find_in_linear_time(std::string_view text, std::size_t from) const {
  std::vector<std::size_t> border(text_.size() + 1);
  const auto extend = [&](std::size_t matched, char byte) {
    while (matched != 0 && text_[matched] != byte) {
      matched = border[matched];
    }
    return matched + (text_[matched] == byte ? 1 : 0);
  };
  for (std::size_t size = 2; size < text_.size(); ++size) {
    border[size] = extend(border[size - 1], text_[size - 1]);
  }
  for (std::size_t matched = 0; from < text.size(); ++from) {
    matched = extend(matched, ignores_case_ ? to_lower(text[from]) : text[from]);
    if (matched == text_.size()) {
      return from + 1 - matched;
    }
  }
  return kNowhere;
}

}  // namespace huff
