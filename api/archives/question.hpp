#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include <archive/reader.hpp>
#include <grep/matcher.hpp>

namespace huff::api {

// What the parameters of a read ask for.
struct Question {
  // Throws `bad_parameter`. Durations count back from `now`.
  Question(std::string_view query, archive::Time now);

  grep::Query lines;
  archive::Selection files;
  std::optional<std::uint64_t> head;
  std::optional<std::uint64_t> tail;
  std::optional<std::uint64_t> context;
  bool is_count = false;
};

}  // namespace huff::api
