#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>

namespace huff::bench {
namespace {

constexpr double kBytesPerGigabyte = 1e9;

struct FileRow {
  std::string file;
  Row row;
};

// One codec's rows.
using Series = std::vector<FileRow>;

std::vector<Series> by_codec(const std::vector<Table>& tables) {
  std::vector<Series> all;
  for (const Table& table : tables) {
    for (const Row& row : table.rows) {
      const auto found = std::ranges::find_if(
          all, [&](const Series& series) { return series[0].row.codec == row.codec; });
      (found == all.end() ? all.emplace_back() : *found).push_back({table.input, row});
    }
  }
  return all;
}

Figures geometric_mean(const Series& series, Figures Row::*which) {
  const double exponent = 1.0 / static_cast<double>(series.size());
  Figures mean;
  for (const FileRow& entry : series) {
    for (const auto figure : {&Figures::size, &Figures::encode, &Figures::decode}) {
      mean.*figure *= std::pow(entry.row.*which.*figure, exponent);
    }
  }
  return mean;
}

template <typename IsWorse>
std::string worst(const Series& series, double Figures::*figure, IsWorse is_worse) {
  const auto ratio = [&](const FileRow& entry) { return entry.row.to_peer.*figure; };
  const FileRow& found = *std::ranges::min_element(series, is_worse, ratio);
  return fmt::format("{:6.3f} {:<18.18}", ratio(found), found.file);
}

void print_heading(const std::string& title) {
  fmt::print("\n{}\n  {:<18}{:>7}{:>13}{:>13}{:>9}{:>10}{:>10}  peer\n", title, "codec", "size",
             "encode GB/s", "decode GB/s", "size x", "encode x", "decode x");
}

void print_row(const Row& row, const std::string& remark = "") {
  fmt::print("  {:<18}{:>7.4f}{:>13.3f}{:>13.3f}", row.codec, row.own.size,
             row.own.encode / kBytesPerGigabyte, row.own.decode / kBytesPerGigabyte);
  if (!row.peer.empty()) {
    fmt::print("{:>9.3f}{:>10.2f}{:>10.2f}  {}", row.to_peer.size, row.to_peer.encode,
               row.to_peer.decode, row.peer);
  }
  fmt::print("{}\n", remark);
  std::fflush(stdout);
}

}  // namespace

void print_table(const std::string& title, const std::vector<Row>& rows) {
  print_heading(title);
  for (const Row& row : rows) {
    print_row(row);
  }
}

void print_summary(const std::string& title, const std::vector<Table>& tables) {
  const std::vector<Series> all = by_codec(tables);
  print_heading(fmt::format("{}: geometric mean of {} files", title, tables.size()));
  for (const Series& series : all) {
    print_row({series[0].row.codec, geometric_mean(series, &Row::own), series[0].row.peer,
               geometric_mean(series, &Row::to_peer)},
              series.size() == tables.size() ? "" : fmt::format(", on {} files", series.size()));
  }
  fmt::print("\n{}: worst files\n  {:<19}{:<25}{:<25}decode x\n", title, "codec", "size x",
             "encode x");
  for (const Series& series : all) {
    if (!series[0].row.peer.empty()) {
      fmt::print("  {:<18}{}{}{}\n", series[0].row.codec,
                 worst(series, &Figures::size, std::greater()),
                 worst(series, &Figures::encode, std::less()),
                 worst(series, &Figures::decode, std::less()));
    }
  }
  std::fflush(stdout);
}

}  // namespace huff::bench
