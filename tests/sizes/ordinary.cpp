#include "ordinary.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdio>
#include <functional>
#include <numbers>
#include <random>
#include <utility>

#include "support/texts.hpp"

namespace huff::test {
namespace {

// Each gives its next number, or appends its next record.
using Series = std::function<double()>;
using Writer = std::function<void(std::string&)>;

class Maker {
 public:
  explicit Maker(std::uint32_t seed) : random_(seed) {}

  std::string whole(std::size_t size_bytes) {
    switch (below(12)) {
      case 0: {
        std::string first = part(size_bytes / 2);
        note("and then");
        return first + part(size_bytes - first.size());
      }
      case 1: {
        const std::size_t copies = noted("copies", 2 + below(5));
        const std::string file = part(size_bytes / copies) + std::string(below(1000), '\0');
        return filled(size_bytes, [&](std::string& out) { out += file; });
      }
      default:
        return part(size_bytes);
    }
  }

  std::string floats(std::size_t size_bytes, bool is_big_endian) {
    const Series values = arranged(series());
    return filled(size_bytes, stored(values, 4 + below(2), is_big_endian));
  }

  std::string recipe;

 private:
  std::size_t below(std::uint64_t limit) { return static_cast<std::size_t>(random_() % limit); }
  // From 1 to about 2^bits, with each bit length as likely.
  std::size_t up_to_bits(unsigned bits) { return 1 + below(std::uint64_t{2} << below(bits)); }
  double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }
  double bell() { return uniform() + uniform() + uniform() + uniform() - 2; }
  // Low numbers come far more often.
  std::size_t skewed_below(std::size_t limit) {
    return static_cast<std::size_t>(std::pow(static_cast<double>(limit) + 1, uniform())) - 1;
  }

  void note(std::string_view word) { (recipe += recipe.empty() ? "" : " ") += word; }
  std::size_t noted(std::string_view word, std::size_t number) {
    note(std::string(word) + "=" + std::to_string(number));
    return number;
  }
  double noted_size(std::string_view word, unsigned bits) {
    return static_cast<double>(noted(word, up_to_bits(bits)));
  }

  static std::string filled(std::size_t size_bytes, const Writer& write) {
    std::string out;
    while (out.size() < size_bytes) {
      write(out);
    }
    out.resize(size_bytes);
    return out;
  }

  Series rounded(const Series& values) {
    const std::size_t digits = noted("digits", below(6));
    const double scale = std::pow(10.0, static_cast<double>(digits));
    return digits == 5 ? values : [=] { return std::round(values() * scale) / scale; };
  }

  Series series() {
    double at = 0;
    switch (below(11)) {
      case 0:
        return [at, step = noted_size("count", 8)]() mutable { return at += step; };
      case 1:
        at = 1.7e9;
        return [this, at, gap = noted_size("times", 10)]() mutable {
          return at += std::floor(uniform() * (gap + 1));
        };
      case 2:
        at = 100;
        return rounded([this, at, step = noted_size("walk", 10) / 100]() mutable {
          return at += bell() * step;
        });
      case 3:
        return
            [this, most = noted_size("uniform", 24)] { return std::floor(uniform() * (most + 1)); };
      case 4:
        return rounded([this, spread = noted_size("bell", 12)] { return bell() * spread; });
      case 5: {
        std::vector<double> labels(noted("labels", 1 + up_to_bits(14)));
        std::ranges::generate(labels, [&] { return uniform() * 1e6; });
        return [this, labels] { return labels[skewed_below(labels.size())]; };
      }
      case 6:
        return rounded([at, period = noted_size("sine", 14) + 2]() mutable {
          return 1000 * std::sin(2 * std::numbers::pi * ++at / period);
        });
      case 7:
        return [at, parts = noted_size("ramp", 20)]() mutable { return ++at / parts; };
      case 8:
        return [at, side = noted_size("products", 11)]() mutable {
          ++at;
          return std::floor(at / side) * std::fmod(at, side);
        };
      case 9:
        return [at, side = noted_size("diagonal", 12)]() mutable {
          return std::fmod(at++, side + 1) == 0 ? 1.0 : 0.0;
        };
      default:
        return [this, at, side = noted_size("image", 11) + 8,
                noise = noted("noise", below(4))]() mutable {
          ++at;
          return std::floor(120 + 60 * std::sin(std::fmod(at, side) / 40) +
                            50 * std::cos(at / side / 30) + bell() * static_cast<double>(noise));
        };
    }
  }

  Series arranged(const Series& values) {
    const auto first = [&](std::size_t count) {
      std::vector<double> numbers(count);
      std::ranges::generate(numbers, std::ref(values));
      return numbers;
    };
    std::size_t at = 0;
    double held = 0;
    switch (below(12)) {
      case 0:
        return [at, tile = first(noted("tile", up_to_bits(16)))]() mutable {
          return tile[at++ % tile.size()];
        };
      case 1:
        return [=, times = noted("each", 1 + up_to_bits(12))]() mutable {
          return held = at++ % times == 0 ? values() : held;
        };
      case 2:
        return [this, values, held, mean = noted("runs", 1 + up_to_bits(12))]() mutable {
          return held = below(mean) == 0 ? values() : held;
        };
      case 3:
        return [this, values, share = noted("sparse", 1 + up_to_bits(16))] {
          return below(share) == 0 ? values() : 0;
        };
      case 4:
        return [this, values, at, frame = first(noted("frame", 8 + up_to_bits(14))),
                share = noted("changes", 2 + up_to_bits(8))]() mutable {
          double& value = frame[at++ % frame.size()];
          return value = below(share) == 0 ? values() : value;
        };
      case 5: {
        const std::size_t width = noted("row", 1 + up_to_bits(7));
        return [this, at, width, rows = first(width * noted("of", 1 + up_to_bits(11)))]() mutable {
          at = at % width == 0 ? below(rows.size() / width) * width : at;
          return rows[at++];
        };
      }
      case 6:
        return
            [this, values, at, used = at, width = noted("padded", 4 + up_to_bits(10))]() mutable {
              used = at % width == 0 ? below(width) : used;
              return at++ % width < used ? values() : 0;
            };
      default:
        return values;
    }
  }

  Writer stored(const Series& values, std::size_t type, bool is_big_endian) {
    constexpr std::array kNames = {"i1", "i2", "i4", "i8", "f4", "f8"};
    constexpr std::array<std::size_t, 6> kBytes = {1, 2, 4, 8, 4, 8};
    note(std::string(is_big_endian ? ">" : "<") + kNames.at(type));
    return [=, size_bytes = kBytes.at(type)](std::string& out) {
      const double value = values();
      const std::int64_t bits = type == 5   ? std::bit_cast<std::int64_t>(value)
                                : type == 4 ? std::bit_cast<std::int32_t>(static_cast<float>(value))
                                            : std::llround(value);
      for (std::size_t i = 0; i < size_bytes; ++i) {
        out += static_cast<char>(bits >> 8 * (is_big_endian ? size_bytes - 1 - i : i));
      }
    };
  }

  Writer records(std::size_t columns) {
    const bool is_big_endian = below(5) == 0;
    std::vector<Writer> fields;
    while (fields.size() < columns) {
      const Series values = arranged(series());
      fields.push_back(stored(values, below(6), is_big_endian));
    }
    return [fields](std::string& out) {
      std::ranges::for_each(fields, [&](const Writer& field) { field(out); });
    };
  }

  Writer table(std::size_t columns) {
    // Lines, JSON lines, one JSON array, and cells of a fixed width.
    const std::size_t style = noted("printed", below(4));
    std::vector<Series> cells(columns);
    std::ranges::generate(cells, [&] { return arranged(series()); });
    return [=](std::string& out) {
      for (std::size_t i = 0; i < columns; ++i) {
        std::array<char, 40> cell{};
        std::snprintf(cell.data(), cell.size(), style == 3 ? "%14.10g" : "%.10g", cells[i]());
        out += style == 1   ? (i == 0 ? "{\"field" : ",\"field") + std::to_string(i) + "\":"
               : style == 2 ? (i == 0 ? "[" : ", ")
                            : (i == 0 || style == 3 ? "" : ",");
        out += cell.data();
      }
      out += std::array{"\n", "}\n", "], ", "\n"}.at(style);
    };
  }

  Writer words() {
    constexpr std::array<std::string_view, 4> kAlphabets = {
        "eeetttaaooinshrdlucmfwypvbgk", "ACGT", "0123456789abcdef",
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"};
    const std::string_view letters = kAlphabets.at(noted("alphabet", below(4)));
    const std::size_t mean = noted("letters", 2 + up_to_bits(6));
    std::vector<std::string> all(noted("words", 1 + up_to_bits(15)));
    for (std::string& word : all) {
      word = filled(1 + mean / 2 + below(mean),
                    [&](std::string& out) { out += letters[below(letters.size())]; });
    }
    const bool is_even = noted("even", below(2)) != 0;
    const std::size_t letter_bytes = noted("utf", below(6) == 0 ? 16 : 8) / 8;
    return [=, this](std::string& out) {
      const std::string& word = all[is_even ? below(all.size()) : skewed_below(all.size())];
      for (const char letter : word + (below(8) == 0 ? '\n' : ' ')) {
        (out += letter).append(letter_bytes - 1, '\0');
      }
    };
  }

  std::string part(std::size_t size_bytes) {
    const std::size_t kind = below(20);
    if (kind == 0) {
      constexpr std::array kTexts = {table_text, json_lines, indented_json, log_lines};
      const auto text = kTexts.at(noted("text", below(kTexts.size())));
      return text(size_bytes, {.seed = static_cast<std::uint32_t>(random_())})
          .substr(0, size_bytes);
    }
    return filled(size_bytes, kind < 3    ? words()
                              : kind < 5  ? table(1)
                              : kind < 7  ? table(2 + below(5))
                              : kind < 10 ? records(2 + below(5))
                                          : records(1));
  }

  std::mt19937_64 random_;
};

}  // namespace

OrdinaryInput ordinary_input(std::uint32_t seed, std::size_t size_bytes) {
  Maker maker(seed);
  Bytes bytes = bytes_of(maker.whole(size_bytes));
  return {maker.recipe, std::move(bytes)};
}

OrdinaryInput ordinary_floats(std::uint32_t seed, std::size_t size_bytes, bool is_big_endian) {
  Maker maker(seed);
  Bytes bytes = bytes_of(maker.floats(size_bytes, is_big_endian));
  return {maker.recipe, std::move(bytes)};
}

}  // namespace huff::test
