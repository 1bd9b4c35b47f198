#include "models/history/differences.hpp"

#include <algorithm>
#include <bit>

#include "entropy/sample.hpp"
#include "models/inner_blocks.hpp"
#include "search/history.hpp"

namespace huff::native {
namespace {

using kernels::kWordBytes;

// Calls `action` with a number of that width.
template <typename Action>
void with_width(std::size_t width_bytes, Action action) {
  switch (width_bytes) {
    case 1:
      return action(std::uint8_t{});
    case 2:
      return action(std::uint16_t{});
    case 4:
      return action(std::uint32_t{});
    default:
      return action(std::uint64_t{});
  }
}

template <typename T>
T number_at(const Byte* bytes) {
  T number;
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

// The sign moves to bit 0, so that small differences of either sign have high bytes of zero.
constexpr auto kSubtract = []<typename T>(T number, T base) {
  const T difference = number - base;
  return static_cast<T>(difference << 1 ^ -(difference >> (8 * sizeof(T) - 1)));
};
constexpr auto kAdd = []<typename T>(T number, T base) {
  return static_cast<T>(base + (number >> 1 ^ -(number & 1)));
};

// Replaces each number of `content` that has one in `base` by what `change` makes of the two. The
// bytes before and after the whole numbers count as numbers of their own.
template <typename Change>
void change_numbers(std::span<Byte> content, Bytes base, std::size_t width_bytes,
                    std::size_t lead_bytes, Change change) {
  std::size_t done_bytes = 0;
  const auto change_up_to = [&]<typename T>(std::size_t end, T number) {
    Byte* const numbers = content.data();
    const Byte* const bases = base.data();
    std::size_t at = done_bytes;
    for (; at + sizeof(T) <= end; at += sizeof(T)) {
      number = change(number_at<T>(numbers + at), number_at<T>(bases + at));
      std::memcpy(numbers + at, &number, sizeof number);
    }
    done_bytes = at;
  };
  const std::size_t end = std::min(content.size(), base.size());
  change_up_to(std::min(lead_bytes, end), Byte{});
  with_width(width_bytes, [&](auto number) { change_up_to(end, number); });
  change_up_to(end, Byte{});
}

}  // namespace

DifferencePlan plan_differences(Bytes content, Bytes history, std::uint32_t place) {
  constexpr std::size_t kWindows = 32;
  constexpr std::size_t kWindowBytes = 32;
  const Bytes base = history.subspan(place, std::min(content.size(), history.size() - place));
  DifferencePlan best{place, 1, 0, SIZE_MAX};
  const std::size_t spacing = base.size() / kWindows / kWordBytes * kWordBytes;
  if (spacing < kWindowBytes + kWordBytes) {
    return best;
  }
  for (std::size_t width_bytes = kWordBytes; width_bytes != 0; width_bytes /= 2) {
    for (std::size_t lead_bytes = 0; lead_bytes < width_bytes; ++lead_bytes) {
      std::uint64_t size_bits = 0;
      with_width(width_bytes, [&]<typename T>(T /*number*/) {
        for (std::size_t i = 0; i < kWindows; ++i) {
          // The windows are spaced unevenly, so that they cannot fall in step with the data's
          // period.
          const std::size_t words =
              (spacing - kWindowBytes) / kWordBytes * (i * kGoldenStep % 256) / 256;
          const std::size_t first = i * spacing + words * kWordBytes + lead_bytes;
          for (std::size_t at = first; at < first + kWindowBytes; at += sizeof(T)) {
            // A difference takes its own bits, and about two that say how many they are.
            const std::uint64_t difference =
                kSubtract(number_at<T>(&content[at]), number_at<T>(&base[at]));
            size_bits += std::bit_width(difference) + (difference != 0 ? 2 : 0);
          }
        }
      });
      const std::size_t size_bytes = size_bits * base.size() / (8 * kWindows * kWindowBytes);
      if (size_bytes < best.predicted_bytes) {
        best = {place, width_bytes, lead_bytes, size_bytes};
      }
    }
  }
  return best;
}

void write_differences(const Contest& job, const DifferencePlan& plan) {
  const Buffer buffer(job.workspace, job.content.size());
  const std::span<Byte> differences(buffer.data(), job.content.size());
  std::copy(job.content.begin(), job.content.end(), differences.begin());
  change_numbers(differences, job.history->bytes().subspan(plan.place), plan.width_bytes,
                 plan.lead_bytes, kSubtract);
  PayloadWriter out(job.workspace, {job.blocks.payload(), job.content.size()});
  out.put(plan.width_bytes);
  out.put(plan.lead_bytes);
  out.put(plan.place, sizeof plan.place);
  const Element element =
      job.element == Element::automatic ? static_cast<Element>(plan.width_bytes) : job.element;
  write_inner_blocks({job.workspace, differences, job.level, element, Nesting::inner}, out);
  if (out.size_bytes() < job.content.size()) {
    job.blocks.add({BlockType::differences, job.content.size(), out.size_bytes()});
  }
}

void read_differences(PayloadReader& in, const BlockTarget& target) {
  const Bytes history = target.required_history().bytes();
  const std::size_t width_bytes = *in.take(1);
  const std::size_t lead_bytes = *in.take(1);
  const std::uint32_t place = read_little_endian(in.take(4), 4);
  if (!std::has_single_bit(width_bytes) || width_bytes > kWordBytes || lead_bytes >= width_bytes) {
    throw Damage("it has differences of no valid width");
  }
  if (place >= history.size()) {
    throw Damage("it has differences from a place past the end of its dictionary");
  }
  read_inner_blocks(in, target.content(), Nesting::inner);
  change_numbers(target.content(), history.subspan(place), width_bytes, lead_bytes, kAdd);
}

}  // namespace huff::native
