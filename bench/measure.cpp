#include "measure.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>

namespace huff::bench {
namespace {

// Many short rounds, so that some of them find the machine quiet.
constexpr int kRounds = 20;
// A codec whose one pass takes longer than its share sits rounds out, but has this many passes.
constexpr int kMinPasses = 4;

// One codec's work on one input. Making it verifies the round trip.
class Trial {
 public:
  Trial(const Input& input, const Codec& codec, Out buffer)
      : input_(input), codec_(codec), buffer_(buffer) {
    encode([&](In coded) { coded_calls_.emplace_back(coded.begin(), coded.end()); });
    std::ranges::fill(buffer, std::byte{0xA5});
    if (decode() != input.bytes.size() ||
        !std::ranges::equal(input.bytes, buffer.first(input.bytes.size()))) {
      throw std::runtime_error(codec.name + " did not give " + input.name + " back");
    }
  }

  template <typename Use>
  void encode(Use use) const {
    select_cpu(codec_.cpu);
    In rest = input_.bytes;
    for (const std::size_t size_bytes : input_.calls_bytes) {
      use(buffer_.first(codec_.calls.encode(rest.first(size_bytes), buffer_)));
      rest = rest.subspan(size_bytes);
    }
  }

  std::size_t decode() const {
    select_cpu(codec_.cpu);
    std::size_t done_bytes = 0;
    for (std::size_t i = 0; i < coded_calls_.size(); ++i) {
      done_bytes +=
          codec_.calls.decode(coded_calls_[i], buffer_.subspan(done_bytes, input_.calls_bytes[i]));
    }
    return done_bytes;
  }

  [[nodiscard]] double coded_bytes() const {
    std::size_t sum = 0;
    for (const std::vector<std::byte>& coded : coded_calls_) {
      sum += coded.size();
    }
    return static_cast<double>(sum);
  }

 private:
  const Input& input_;
  const Codec& codec_;
  Out buffer_;
  std::vector<std::vector<std::byte>> coded_calls_;
};

class Stopwatch {
 public:
  // Repeats `pass` until it has had its share of `total` for the rounds up to `round`.
  template <typename Pass>
  void run_round(int round, Seconds total, Pass pass) {
    while (spent_ < total * round / kRounds || passes_ < kMinPasses * round / kRounds) {
      const auto start = std::chrono::steady_clock::now();
      pass();
      const Seconds taken = std::chrono::steady_clock::now() - start;
      best_ = std::min(best_, taken);
      spent_ += taken;
      ++passes_;
    }
  }

  [[nodiscard]] double best_seconds() const { return best_.count(); }

 private:
  Seconds best_ = Seconds::max();
  Seconds spent_{};
  int passes_ = 0;
};

void compare_with_peers(const std::vector<Codec>& codecs, std::vector<Row>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (const auto peer = std::ranges::find(rows, codecs[i].peer, &Row::codec);
        peer != rows.end()) {
      const Figures& own = rows[i].own;
      rows[i].peer = peer->codec;
      rows[i].to_peer = {own.size / peer->own.size, own.encode / peer->own.encode,
                         own.decode / peer->own.decode};
    }
  }
}

}  // namespace

Table measure(const Input& input, const std::vector<Codec>& codecs, Seconds time_each) {
  const Cpu cpu_before = active_cpu();
  std::vector<std::byte> buffer(input.bytes.size() + input.bytes.size() / 4 + 4096);
  std::deque<Trial> trials;
  for (const Codec& codec : codecs) {
    trials.emplace_back(input, codec, buffer);
  }

  std::vector<Stopwatch> encoding(codecs.size());
  std::vector<Stopwatch> decoding(codecs.size());
  for (int round = 1; round <= kRounds; ++round) {
    for (std::size_t i = 0; i < codecs.size(); ++i) {
      encoding[i].run_round(round, time_each, [&] { trials[i].encode([](In /*coded*/) {}); });
      decoding[i].run_round(round, time_each, [&] { trials[i].decode(); });
    }
  }
  select_cpu(cpu_before);

  Table table{input.name, {}};
  const auto size_bytes = static_cast<double>(input.bytes.size());
  for (std::size_t i = 0; i < codecs.size(); ++i) {
    const Figures own = {trials[i].coded_bytes() / size_bytes,
                         size_bytes / encoding[i].best_seconds(),
                         size_bytes / decoding[i].best_seconds()};
    table.rows.push_back({codecs[i].name, own, "", {}});
  }
  compare_with_peers(codecs, table.rows);
  return table;
}

}  // namespace huff::bench
