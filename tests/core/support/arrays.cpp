#include "support/arrays.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <random>

namespace huff::test {
namespace {

// Draws numbers, and appends them as fields.
class Maker {
 public:
  void put(std::int64_t number, std::size_t size_bytes) {
    for (std::size_t i = 0; i < size_bytes; ++i) {
      bytes.push_back(static_cast<std::byte>(number >> 8 * i));
    }
  }
  void put(double number) { put(std::bit_cast<std::int64_t>(number), 8); }
  void put(float number) { put(std::bit_cast<std::int32_t>(number), 4); }

  std::int64_t below(std::uint64_t limit) { return static_cast<std::int64_t>(random_() % limit); }
  // A bell from -spread to spread.
  std::int64_t noise(std::int64_t spread) { return below(spread + 1) - below(spread + 1); }
  std::int64_t walk(std::size_t channel, std::int64_t spread) {
    return levels_.at(channel) += noise(spread);
  }
  std::int64_t rise(std::size_t channel, std::int64_t most) {
    return levels_.at(channel) += 1 + below(most);
  }
  // A tone whose pitch depends on the channel.
  std::int64_t tone(std::size_t channel, double volume) {
    const auto time = static_cast<double>(++levels_.at(channel));
    return std::llround(volume * std::sin(time * 0.011 * static_cast<double>(3 + channel)));
  }

  Bytes bytes;

 private:
  std::mt19937_64 random_{1};
  std::vector<std::int64_t> levels_ = std::vector<std::int64_t>(16);
};

double decimal(std::int64_t integer, double scale) { return static_cast<double>(integer) / scale; }

}  // namespace

std::vector<KnownArray> known_arrays(std::size_t size_bytes) {
  std::vector<KnownArray> arrays;
  const auto add = [&](std::string_view kind, std::string_view model, double max_ratio,
                       const std::function<void(Maker&)>& put_record) {
    Maker maker;
    while (maker.bytes.size() < size_bytes) {
      put_record(maker);
    }
    maker.bytes.resize(size_bytes);
    arrays.push_back({kind, model, max_ratio, std::move(maker.bytes)});
  };
  add("prices", "decimals", 0.09, [](Maker& m) { m.put(decimal(90000 + m.walk(0, 20), 100)); });
  add("float32 decimals", "decimals", 0.45,
      [](Maker& m) { m.put(static_cast<float>(decimal(m.noise(5000), 1000))); });
  add("products with 0.01", "decimals", 0.125,
      [](Maker& m) { m.put(static_cast<double>(m.walk(0, 50)) * 0.01); });
  add("readings with gaps", "repeats", 0.075,
      [](Maker& m) { m.put(m.below(4) == 0 ? std::nan("") : decimal(5000 + m.walk(0, 10), 10)); });
  add("24-bit stereo", "differences", 0.4, [](Maker& m) {
    const std::int64_t left = m.tone(0, 4e6) + m.noise(400);
    m.put(left, 3);
    m.put(left + m.noise(20), 3);
  });
  add("six channels", "differences", 0.4, [](Maker& m) {
    for (std::size_t channel = 0; channel < 6; ++channel) {
      m.put(m.tone(channel, 30000) + m.noise(8), 2);
    }
  });
  add("8-bit mono", "differences", 0.4, [](Maker& m) { m.put(m.walk(0, 3), 1); });
  add("pixels", "differences", 0.42, [](Maker& m) {
    const std::int64_t grey = m.walk(0, 12);
    for (const std::int64_t tint : {40, 0, -30}) {
      m.put(grey + tint + m.noise(1), 1);
    }
  });
  add("seconds in nanoseconds", "multiples", 0.105,
      [](Maker& m) { m.put((1700000000 + m.rise(0, 60)) * 1000000000, 8); });
  add("labels", "table", 0.1, [](Maker& m) { m.put(std::sqrt(decimal(2 + m.below(40), 7))); });
  add("sparse bytes", "sparse", 0.055,
      [](Maker& m) { m.put(m.below(20) == 0 ? 1 + m.below(3) : 0, 1); });
  add("sparse floats", "repeats", 0.15, [](Maker& m) {
    m.put(m.below(10) == 0 ? static_cast<float>(decimal(m.noise(1 << 30), 3e8)) : 0.0F);
  });
  add("trades", "differences", 0.21, [](Maker& m) {
    m.put(1700000000000 + m.rise(0, 900), 8);
    m.put(decimal(90000 + m.walk(1, 20), 100));
    m.put(m.below(500), 4);
    m.put(m.below(2), 1);
  });
  add("sixteen sensors", "differences", 0.21, [](Maker& m) {
    for (std::size_t channel = 0; channel < 16; ++channel) {
      m.put(100000 * static_cast<std::int64_t>(channel) + m.walk(channel, 20), 4);
    }
  });
  return arrays;
}

}  // namespace huff::test
