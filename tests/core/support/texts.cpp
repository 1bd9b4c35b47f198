#include "support/texts.hpp"

#include <array>
#include <random>

namespace huff::test {
namespace {

using namespace std::string_view_literals;

// clang-format off
constexpr std::array kOddValues = {
    "-0"sv, "007"sv, "+5"sv, ".5"sv, "5."sv, "1.50"sv, "1e5"sv, "-0.00"sv, "-.5"sv, "--1"sv, "0"sv,
    "00"sv, "1,5"sv, "1.2.3"sv, "-"sv, ""sv, "999999999999999999"sv, "9223372036854775807"sv,
    "-9223372036854775808"sv, "18446744073709551616"sv, "0.1234567890123456789"sv,
    "123456789012345678.9"sv, "23:59:60"sv, "00:61:99"sv, "1:2"sv, "12:34:56,789"sv, ":5"sv,
    "1\0002"sv, "1\0012"sv, "\0025"sv, "7\003.aa"sv, "\004\004"sv, "1\n2"sv, "\r"sv, "\xFF\xC0"sv,
    "\""sv, "\"\""sv, "\\"sv, "\\\""sv, "[["sv, "\x1B[31m5\x1B[0m"sv,
    "1234567890123456789012345678901234567890123456789012345678901234567890"sv};
// clang-format on

constexpr std::array kKeys = {"time", "id", "code", "name", "price", "level", "trace", "again"};
using Record = std::array<std::string, kKeys.size()>;

std::string padded(std::uint64_t number, std::size_t digits) {
  const std::string text = std::to_string(number);
  return std::string(digits - text.size(), '0') + text;
}

// Calls `format` with records until it has made enough. Their values are of every kind that a
// column can guess or spell: the name follows from the code, and the last value copies the ID.
template <typename Format>
std::string generate(std::size_t size_bytes, const TextStyle& style, Format format) {
  std::mt19937 random(style.seed);
  std::string text;
  for (std::uint64_t id = 9000, time = 0; text.size() < size_bytes; id += 1 + random() % 300) {
    time = (time + random() % 2000) % 86'400'000;
    const auto code = static_cast<unsigned>(random() % 16 * (random() % 16));
    std::string trace = "0000-0000";
    for (char& digit : trace) {
      digit = digit == '-' ? digit : "0123456789abcdef"[random() % 16];
    }
    const auto cents = static_cast<int>(random() % 4000) - 500;
    Record record = {
        "2026-03-01T" + padded(time / 3'600'000, 2) + ':' + padded(time / 60'000 % 60, 2) + ':' +
            padded(time / 1000 % 60, 2) + '.' + padded(time % 1000, 3) + 'Z',
        std::to_string(id),
        padded(code, 4),
        "item of kind " + std::string(1 + code % 7, static_cast<char>('a' + code % 26)),
        (cents < 0 ? "-" : "") + std::to_string(std::abs(cents) / 100) + '.' +
            padded(std::abs(cents) % 100, 2),
        random() % 9 == 0 ? "warn" : "info",
        trace,
        std::to_string(id)};
    for (std::string& value : record) {
      if (style.odd_share != 0 && random() % style.odd_share == 0) {
        value = kOddValues[random() % kOddValues.size()];
      }
    }
    text += format(record);
    text += style.line_end;
  }
  return text;
}

std::string json_object(const Record& record, std::string_view space) {
  std::string object = "{";
  for (std::size_t i = 0; i < record.size(); ++i) {
    const char* const quote = i == 1 || i == 4 || i == 7 ? "" : "\"";
    object += std::string(space) + '"' + kKeys[i] + "\":" + quote + record[i] + quote + ',';
  }
  return object + std::string(space) + "\"at\":[" + record[4] + ',' + record[1] + "],\"ok\":true}";
}

}  // namespace

std::string table_text(std::size_t size_bytes, const TextStyle& style) {
  return generate(size_bytes, style, [&](const Record& record) {
    std::string line;
    for (const std::string& value : record) {
      line += (style.quotes_every_cell ? '"' + value + '"' : value) + style.separator;
    }
    line.pop_back();
    return line;
  });
}

std::string json_lines(std::size_t size_bytes, const TextStyle& style) {
  return generate(size_bytes, style, [](const Record& record) { return json_object(record, ""); });
}

std::string indented_json(std::size_t size_bytes, const TextStyle& style) {
  const auto format = [](const Record& record) { return json_object(record, "\n    ") + ','; };
  return '[' + generate(size_bytes, style, format) + "{}]";
}

std::string log_lines(std::size_t size_bytes, const TextStyle& style) {
  return generate(size_bytes, style, [](const Record& record) {
    return record[0] + " [" + record[5] + "] order " + record[1] + " for \"" + record[3] +
           "\" cost " + record[4] + "EUR trace=" + record[6] + " message=\"stock of product " +
           record[2] + " is low after order " + record[7] + '"';
  });
}

}  // namespace huff::test
