#include "report.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdio>

namespace huff::bench {

void print_table(const std::string& title, const std::vector<Codec>& codecs,
                 const Results& results) {
  fmt::print("\n{}\n  {:<16}{:>8}{:>9}{:>13}{:>13}{:>10}{:>10}  {}\n", title, "codec", "size",
             "x zlib", "encode GB/s", "decode GB/s", "encode x", "decode x", "peer");
  const auto zlib = results.find(kZlib);
  for (const Codec& codec : codecs) {
    const Figures& own = results.at(codec.name);
    const std::string to_zlib =
        zlib == results.end() ? ""
                              : fmt::format("{:.4f}", own.size_ratio / zlib->second.size_ratio);
    fmt::print("  {:<16}{:>8.4f}{:>9}{:>13.2f}{:>13.2f}", codec.name, own.size_ratio, to_zlib,
               own.encode_bytes_per_second / 1e9, own.decode_bytes_per_second / 1e9);
    if (const auto peer = results.find(codec.peer); peer != results.end()) {
      fmt::print("{:>10.2f}{:>10.2f}  {}",
                 own.encode_bytes_per_second / peer->second.encode_bytes_per_second,
                 own.decode_bytes_per_second / peer->second.decode_bytes_per_second, codec.peer);
    }
    fmt::print("\n");
  }
  std::fflush(stdout);
}

Results geometric_mean(const std::vector<Results>& all) {
  const double exponent = 1.0 / static_cast<double>(all.size());
  Results means;
  for (const Results& results : all) {
    for (const auto& [name, figures] : results) {
      Figures& mean = means.try_emplace(name, Figures{1, 1, 1}).first->second;
      mean.size_ratio *= std::pow(figures.size_ratio, exponent);
      mean.encode_bytes_per_second *= std::pow(figures.encode_bytes_per_second, exponent);
      mean.decode_bytes_per_second *= std::pow(figures.decode_bytes_per_second, exponent);
    }
  }
  return means;
}

}  // namespace huff::bench
