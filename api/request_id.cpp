#include "request_id.hpp"

#include <algorithm>
#include <cstdint>
#include <random>

#include <api/text.hpp>

namespace huff::api {
namespace {

constexpr std::size_t kMaxOfferedBytes = 128;
constexpr std::size_t kNewDigits = 32;

std::mt19937_64 seeded_generator() {
  std::random_device device;
  std::seed_seq seed{device(), device(), device(), device()};
  return std::mt19937_64(seed);
}

}  // namespace

std::string choose_request_id(std::string_view offered) {
  if (!offered.empty() && offered.size() <= kMaxOfferedBytes &&
      std::all_of(offered.begin(), offered.end(),
                  [](char c) { return is_alphanumeric_or(c, "._-"); })) {
    return std::string(offered);
  }
  // An ID must be unique, but need not be secret.
  thread_local std::mt19937_64 generator = seeded_generator();
  std::string id(kNewDigits, '0');
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < kNewDigits; ++i) {
    bits = i % 16 == 0 ? generator() : bits >> 4;
    id[i] = "0123456789abcdef"[bits & 15];
  }
  return id;
}

}  // namespace huff::api
