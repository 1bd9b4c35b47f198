#include "measure.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <deque>
#include <stdexcept>

namespace huff::bench {
namespace {

constexpr double kRoundSeconds = 0.01;

// One codec's work on one input.
class Trial {
 public:
  Trial(const Input& input, const Codec& codec, std::span<std::byte> room)
      : input_(input), codec_(codec), room_(room) {
    encode([&](std::span<const std::byte> coded) {
      coded_pieces_.emplace_back(coded.begin(), coded.end());
      coded_bytes_ += coded.size();
    });
    std::fill(room.begin(), room.end(), std::byte{0xA5});
    if (decode() != input.bytes.size() ||
        !std::equal(input.bytes.begin(), input.bytes.end(), room.begin())) {
      throw std::runtime_error(codec.name + " did not give " + input.name + " back");
    }
  }

  template <typename Use>
  void encode(Use use) const {
    for (std::span<const std::byte> rest = input_.bytes; !rest.empty();) {
      const auto piece = rest.first(std::min(rest.size(), input_.piece_bytes));
      use(room_.first(codec_.encode(piece, room_)));
      rest = rest.subspan(piece.size());
    }
  }

  [[nodiscard]] std::size_t decode() const {
    std::size_t done_bytes = 0;
    for (const std::vector<std::byte>& coded : coded_pieces_) {
      const std::size_t size_bytes = std::min(input_.bytes.size() - done_bytes, input_.piece_bytes);
      done_bytes += codec_.decode(coded, room_.subspan(done_bytes, size_bytes));
    }
    return done_bytes;
  }

  [[nodiscard]] double size_ratio() const {
    return static_cast<double>(coded_bytes_) / static_cast<double>(input_.bytes.size());
  }

 private:
  const Input& input_;
  const Codec& codec_;
  std::span<std::byte> room_;
  std::vector<std::vector<std::byte>> coded_pieces_;
  std::size_t coded_bytes_ = 0;
};

class BestTimes final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration) {
        double& best = per_second[run.run_name.function_name];
        best = std::max(best, static_cast<double>(run.iterations) / run.real_accumulated_time);
      }
    }
  }

  std::map<std::string, double> per_second;
};

template <typename Work>
void register_work(const std::string& name, int rounds, Work work) {
  const auto repeat = [work](benchmark::State& state) {
    while (state.KeepRunning()) {
      work();
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), repeat)->MinTime(kRoundSeconds)->Repetitions(rounds);
}

void shuffle_rounds() {
  std::string program = "huff_bench";
  std::string flag = "--benchmark_enable_random_interleaving=true";
  std::array arguments = {program.data(), flag.data()};
  int count = arguments.size();
  benchmark::Initialize(&count, arguments.data());
}

}  // namespace

Results measure(const Input& input, const std::vector<Codec>& codecs, int rounds) {
  std::vector<std::byte> room(input.bytes.size() + input.bytes.size() / 4 + 4096);
  std::deque<Trial> trials;
  Results results;
  for (const Codec& codec : codecs) {
    const Trial& trial = trials.emplace_back(input, codec, room);
    results[codec.name].size_ratio = trial.size_ratio();
    register_work("encode " + codec.name, rounds, [&] { trial.encode([](auto /*coded*/) {}); });
    register_work("decode " + codec.name, rounds,
                  [&] { benchmark::DoNotOptimize(trial.decode()); });
  }

  BestTimes times;
  shuffle_rounds();
  benchmark::RunSpecifiedBenchmarks(&times);
  benchmark::ClearRegisteredBenchmarks();
  const auto size_bytes = static_cast<double>(input.bytes.size());
  for (auto& [name, figures] : results) {
    figures.encode_bytes_per_second = size_bytes * times.per_second.at("encode " + name);
    figures.decode_bytes_per_second = size_bytes * times.per_second.at("decode " + name);
  }
  return results;
}

}  // namespace huff::bench
