#include "version2_streams.hpp"

#include <string>
#include <utility>

#include "samples.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"

namespace huff::test {
namespace {

Bytes requests(std::size_t lines) {
  std::string log;
  for (std::size_t i = 0; i < lines; ++i) {
    log += "GET /items/" + std::to_string(i * i % 97) + (i % 3 == 0 ? " 200 ok\n" : " 404 gone\n");
  }
  return bytes_of(log);
}

Bytes prices(std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = static_cast<double>(5000 + 3 * i + i * i * i % 23) / 100;
  }
  const auto bytes = std::as_bytes(std::span(values));
  return {bytes.begin(), bytes.end()};
}

std::vector<KnownStream> make_streams() {
  std::vector<KnownStream> streams;
  const auto add = [&](const Bytes& content, const EncodeOptions& options = {}) {
    streams.push_back({content, encoded(content, options)});
  };
  add({});
  add(bytes_of("x"), {.mode = 0644});
  add(random_bytes(257, 1));
  add(Bytes(256));
  add(Bytes(203), {.element = Element::four});
  add(text(500));
  add(weights(801, 2));
  add(audio(2000, 2));
  add(counter(4000, 8, 1000));
  add(prices(600));
  const Bytes little_endian = prices(600);
  add({little_endian.rbegin(), little_endian.rend()}, {.level = 3});
  add(requests(6));
  add(requests(300));
  add(requests(300), {.level = kMaxLevel});
  add(bytes_of(table_text(2500)), {.level = 3});
  add(bytes_of(json_lines(3000)), {.level = 3});
  add(joined({Bytes(32768), Bytes(32000, std::byte{1})}));
  add(joined({Bytes(65536), requests(20)}), {.mode = 0600});
  for (const Bytes& content : {requests(50), joined({text(300), Bytes(600), weights(300, 2)})}) {
    streams.push_back({content, joined_units(long_form_units(content, 300))});
  }
  return streams;
}

}  // namespace

const std::vector<KnownStream>& version2_streams() {
  static const std::vector<KnownStream> streams = make_streams();
  return streams;
}

std::vector<Bytes> long_form_units(const Bytes& content, std::size_t segment_bytes,
                                   const EncodeOptions& options) {
  const auto encoder = make_encoder(options);
  VectorSink out;
  std::vector<Bytes> units;
  for (std::size_t start = 0; start < content.size(); start += segment_bytes) {
    encoder->write_all(slice(content, start, segment_bytes), out);
    encoder->flush(out);
    units.push_back(std::exchange(out.bytes, {}));
  }
  encoder->finish_all(out);
  units.push_back(std::move(out.bytes));
  const std::ptrdiff_t header_bytes =
      (options.mode ? 8 : 6) + (options.dictionary != nullptr ? 4 : 0);
  units.insert(units.begin(), slice(units[0], 0, header_bytes));
  units[1].erase(units[1].begin(), units[1].begin() + header_bytes);
  return units;
}

Bytes joined_units(const std::vector<Bytes>& units) {
  Bytes stream;
  for (const Bytes& unit : units) {
    stream.insert(stream.end(), unit.begin(), unit.end());
  }
  return stream;
}

}  // namespace huff::test
