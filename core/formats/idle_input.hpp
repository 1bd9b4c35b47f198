#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <huff/error.hpp>

namespace huff {

// Limits input that takes time and yields nothing, such as empty blocks, which no limit on the
// output would stop. Each byte of input adds one to a debt, and each byte of output pays off
// kInputPerOutput. Output earns no credit for later. A stream that is flushed after every byte
// stays out of debt.
class IdleInputLimit {
 public:
  static constexpr std::uint64_t kInputPerOutput = 32;
  static constexpr std::uint64_t kMaxDebtBytes = 512 * 1024;

  // Call it after each step of a decoder, of up to half the limit. Throws `too_large`.
  void count(std::string_view format_name, std::size_t input_bytes, std::size_t output_bytes) {
    debt_bytes_ += input_bytes;
    debt_bytes_ -= std::min(debt_bytes_, kInputPerOutput * output_bytes);
    if (debt_bytes_ > kMaxDebtBytes) {
      throw Error(ErrorCode::too_large,
                  "the " + std::string(format_name) + " input goes on for more than the limit of " +
                      std::to_string(kMaxDebtBytes) + " bytes that decode to almost nothing");
    }
  }

 private:
  std::uint64_t debt_bytes_ = 0;
};

}  // namespace huff
