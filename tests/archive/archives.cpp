#include "archives.hpp"

#include <cstdlib>
#include <filesystem>
#include <future>
#include <thread>

#include <archive/body.hpp>

#include "disk.hpp"

namespace huff::test {
namespace {

struct Gatherer final : grep::Receiver {
  void begin(const std::string& /*name*/) override {}
  void take(std::string_view lines, std::uint64_t /*number*/, bool /*is_selected*/) override {
    reading.text += lines;
  }
  void trouble(const std::string& message) override { reading.troubles.push_back(message); }
  void end(const grep::Outcome& /*outcome*/) override {}

  Reading reading;
};

}  // namespace

std::unique_ptr<Spool> body_of(std::string_view text) {
  auto spool = std::make_unique<Spool>();
  const std::unique_ptr<Encoder> encoder = archive::make_body_encoder();
  encoder->write_all(std::as_bytes(std::span(text)), *spool);
  encoder->finish_all(*spool);
  return spool;
}

std::optional<Cause> append(archive::Store& store, std::string_view text, const std::string& name) {
  const std::unique_ptr<Spool> body = body_of(text);
  const auto result = std::make_shared<std::promise<std::optional<Cause>>>();
  auto future = result->get_future();
  store.append(name, *body, [result](const std::optional<archive::Refusal>& refusal) {
    result->set_value(refusal ? std::optional(refusal->cause) : std::nullopt);
  });
  return future.get();
}

std::string lines_of(const std::string& label, std::size_t size_bytes) {
  std::string lines;
  for (int number = 0; lines.size() < size_bytes; ++number) {
    lines += label + ' ' + std::to_string(number) + std::string(100, '.') + '\n';
  }
  return lines;
}

void wait_until(const std::function<bool()>& is_met) {
  for (const auto end = std::chrono::steady_clock::now() + 1min; !is_met();) {
    ASSERT_LT(std::chrono::steady_clock::now(), end);
    std::this_thread::sleep_for(200us);
  }
}

Reading read_rest(archive::Reader& reader) {
  static const grep::Matcher matcher({.conditions = {{{""}, true}}});
  Gatherer gatherer;
  grep::Searcher searcher(matcher, {}, gatherer);
  while (std::shared_ptr<archive::File> file = reader.next()) {
    file->rest();
    searcher.add(std::move(file));
    while (!searcher.finish()) {
    }
  }
  return gatherer.reading;
}

Archives::Archives() : folder(testing::TempDir() + "huff-archives-XXXXXX") {
  options = {
      .directory = mkdtemp(folder.data()), .level = 1, .writing_threads = 2, .clock = [this] {
        return now.load();
      }};
}

Archives::~Archives() { std::filesystem::remove_all(folder); }

void Archives::clear() const {
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
}

Reading Archives::read(const archive::Selection& selection, const std::string& name) const {
  std::optional<archive::Reader> reader = archive::Reader::open(folder, name, selection);
  return reader ? read_rest(*reader) : Reading{};
}

std::string Archives::text(const archive::Selection& selection, const std::string& name) const {
  Reading reading = read(selection, name);
  EXPECT_EQ(reading.troubles, std::vector<std::string>());
  return std::move(reading.text);
}

std::vector<std::string> Archives::files(std::string_view suffix) const {
  std::vector<std::string> paths;
  for (const auto& [path, content] : image_of(folder)) {
    if (path.ends_with(suffix)) {
      paths.push_back(path);
    }
  }
  return paths;
}

std::string Archives::leave_journal(const std::vector<std::string>& bodies) {
  Image image;
  {
    archive::Store store(options);
    for (const std::string& body : bodies) {
      EXPECT_EQ(append(store, body), std::nullopt);
    }
    image = image_of(folder);
  }
  clear();
  write_image(folder, image);
  const std::string path = folder + '/' + files(".journal").back();
  std::filesystem::last_write_time(path, std::chrono::file_clock::from_sys(now.load() - 1s));
  return path;
}

archive::Counters Archives::restart() const {
  archive::Store store(options);
  EXPECT_TRUE(store.finish(1min));
  return store.counters();
}

}  // namespace huff::test
